// What `migrate` prints.
import { join } from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { type ComponentOutcome, migrate as convert } from "../commands/migrate.js";
import { groupBy } from "../common/grouping.js";
import { counted } from "../common/text.js";
import type { Rewrite } from "../git/rewrite.js";
import { OUTPUTS } from "../report/output-names.js";
import { settingsFor, type Terminal } from "./commands.js";
import type { Flags } from "./flags.js";
import { openFile } from "./open-file.js";
import { print, safe } from "./output.js";

type MigrateFlags = Flags & { dryRun?: boolean; check?: boolean; snap?: boolean };

export async function migrate(terminal: Terminal, paths: string[], given: MigrateFlags): Promise<number> {
  const { dryRun = false, check = true, snap = true, ...flags } = given;
  const { components, rewrites, run, backup } = await convert(
    paths,
    { dryRun, check, snap },
    await settingsFor([], flags),
    terminal,
  );
  terminal.progress.finish();
  const html = run && join(run.dir, OUTPUTS.html);
  const lines = [
    ...[...groupBy(components, ({ file }) => file)].flatMap(([file, own]) => [
      file,
      ...own.flatMap((one) => linesOf(one, run !== undefined)),
    ]),
    "",
    summaryOf(components, rewrites, dryRun, run !== undefined),
    ...(run?.report.findings ?? []).flatMap(({ page, advice, message }) =>
      page && !advice ? `On ${page}: ${message}` : [],
    ),
    ...(backup ? [`Some of those files held uncommitted work. They are kept as they were in ${backup}`] : []),
    ...(html ? [`Report: ${html}`] : []),
  ];
  // Standard output holds the diff or the JSON alone, so that it can be piped.
  (dryRun || flags.json ? process.stderr : process.stdout).write(`${lines.map(safe).join("\n")}\n`);
  const diff = dryRun ? rewrites.map(patchOf).join("") : undefined;
  if (flags.json)
    print(JSON.stringify({ components, files: rewrites.map(({ path }) => path), diff, report: html }, null, 2));
  else if (diff) process.stdout.write(process.stdout.isTTY ? safe(diff) : diff);
  if (flags.open && html) await openFile(html);
  if (run?.report.status === "error") return 2;
  return components.some(({ status }) => status === "left") ? 1 : 0;
}

function linesOf({ name, line, status, reason, snaps }: ComponentOutcome, wasChecked: boolean): string[] {
  const label = { proved: "✓ proved   ", unseen: wasChecked ? "? unseen   " : "· converted", left: "✗ left     " }[
    status
  ];
  return [
    `  ${label} ${name}${reason ? `, line ${line}, ${reason}` : ""}`,
    ...snaps.map(
      ({ property, from, token, px }) => `                snapped ${property}: ${from} → ${token} (${px}px)`,
    ),
  ];
}

function summaryOf(components: ComponentOutcome[], rewrites: Rewrite[], isDry: boolean, wasChecked: boolean): string {
  if (components.length === 0) return "There is no styled component to convert there.";
  const [proved, unseen, left] = ["proved", "unseen", "left"].map(
    (wanted) => components.filter(({ status }) => status === wanted).length,
  );
  const converted = wasChecked
    ? `${proved} proved, ${unseen} converted but unseen`
    : `${unseen} converted and not checked`;
  return `${counted(components.length, "component")}: ${converted}, ${left} left. ${counted(rewrites.length, "file")} ${isDry ? "would change" : "changed"}.`;
}

function patchOf({ path, from, to }: Rewrite): string {
  const [before, after] = [from === null ? "/dev/null" : `a/${path}`, to === null ? "/dev/null" : `b/${path}`];
  return createTwoFilesPatch(before, after, from ?? "", to ?? "", undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}
