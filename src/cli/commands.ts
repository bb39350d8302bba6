// What each command does and prints. Each returns its exit code, and imports only what it needs.
import { join, relative, resolve } from "node:path";
import { counted } from "../common/text.js";
import { resolveSettings } from "../config/resolve.js";
import type { Host } from "../common/host.js";
import type { RunResult } from "../run/publish.js";
import type { Flags } from "./flags.js";
import { openFile } from "./open-file.js";
import { print, printError, safe, usesColor } from "./output.js";
import type { TerminalProgress } from "./progress.js";
import { tuneCollector } from "./tune-engine.js";

export interface Terminal extends Host {
  progress: TerminalProgress;
}

export const settingsFor = (pages: string[], flags: Flags) =>
  resolveSettings({ pages, flags, env: process.env, cwd: process.cwd() });

export async function run(terminal: Terminal, pages: string[], flags: Flags): Promise<number> {
  const settings = await settingsFor(pages, flags);
  tuneCollector(settings, flags.watch === true);
  if (flags.watch) return (await import("./watch.js")).watch(terminal, settings, flags);
  const { runCheck } = await import("../commands/check.js");
  return present(terminal, await runCheck(settings, terminal), flags);
}

export async function merge(terminal: Terminal, dirs: string[], flags: Flags): Promise<number> {
  const { merge: mergeShards } = await import("../commands/merge.js");
  const folders = dirs.map((dir) => resolve(dir));
  return present(terminal, await mergeShards(folders, await settingsFor([], flags)), flags);
}

async function present(terminal: Terminal, { report, dir, exitCode }: RunResult, flags: Flags): Promise<number> {
  const [{ renderTerminal }, { announceToGitHub }, { OUTPUTS }] = await Promise.all([
    import("../report/terminal.js"),
    import("../ci/github.js"),
    import("../report/output-names.js"),
  ]);
  terminal.progress.finish();
  const forPeople = flags.json ? process.stderr : process.stdout;
  const html = join(dir, OUTPUTS.html);
  const nearby = relative(process.cwd(), html);
  const summary = renderTerminal(report, { color: usesColor(forPeople), columns: forPeople.columns ?? 120 });
  forPeople.write(`\n${summary.trimEnd()}\n\nReport: ${safe(nearby.startsWith("..") ? html : nearby)}\n`);
  if (flags.json) print(JSON.stringify(report, null, 2));
  await announceToGitHub(report, process.env, (text) => forPeople.write(text));
  if (flags.open) await openFile(html);
  return exitCode;
}

export async function recover(terminal: Terminal, flags: Flags): Promise<number> {
  const { recover: recoverAll } = await import("../commands/recover.js");
  const { notices, problems } = await recoverAll(process.cwd(), () => settingsFor([], flags), terminal);
  if (notices.length + problems.length === 0) print("Nothing to recover.");
  for (const notice of notices) print(safe(notice));
  problems.forEach(printError);
  return problems.length > 0 ? 2 : 0;
}

export async function doctor(terminal: Terminal, pages: string[], flags: Flags): Promise<number> {
  const { diagnose } = await import("../commands/doctor.js");
  const signs = { ok: "✓", problem: "✗", skipped: "-" };
  let exitCode = 0;
  for await (const { subject, outcome, text } of diagnose(await settingsFor(pages, flags), terminal)) {
    const label = `${signs[outcome]} ${subject}`.padEnd(15);
    print(label + safe(text).replaceAll("\n", `\n${" ".repeat(label.length)}`));
    if (outcome === "problem") exitCode = 2;
  }
  return exitCode;
}

export async function lint(_terminal: Terminal, flags: Flags): Promise<number> {
  const { lint: lintChanges } = await import("../commands/lint.js");
  const { disabledRules } = await settingsFor([], flags);
  const { findings, changedFiles, base, applies } = await lintChanges(process.cwd(), flags.base, disabledRules);
  const problems = findings.filter(({ advice }) => !advice).length;
  if (flags.json) print(JSON.stringify(findings, null, 2));
  else if (!applies) print("No rule applies: the checklist is for Metabase, and for apps that use Mantine.");
  else {
    for (const { file, line, rule, advice, message } of findings) {
      print(safe(`${file}${line ? `:${line}` : ""}  ${rule}${advice ? " (advice)" : ""}  ${message}`));
    }
    const advice = findings.length > problems ? ` and ${counted(findings.length - problems, "piece")} of advice` : "";
    print(
      safe(`${counted(problems, "problem")}${advice} in ${counted(changedFiles, "changed file")} against ${base}.`),
    );
  }
  return problems > 0 ? 1 : 0;
}

export async function comment(_terminal: Terminal, dir: string, flags: { pr?: string; link?: string }) {
  const { postComment } = await import("../ci/comment.js");
  print(await postComment({ runDir: resolve(dir), pullRequest: flags.pr, link: flags.link, env: process.env }));
  return 0;
}
