#!/usr/bin/env node
// Only the parser is loaded here, so that --help and a usage error answer at once.
import { Command, CommanderError, Option } from "commander";
import { readVersion } from "../common/package.js";
import type { Action } from "./execute.js";
import { addRunFlags, type Flags } from "./flags.js";

const EXAMPLES = `
Examples:
  mb-visual-check                           your uncommitted changes, wherever they show
  mb-visual-check /dashboard/1              the same, on one page
  mb-visual-check / /question/3 --open      several pages, then open the report
  mb-visual-check /dashboard/1 --watch      again after each save
  mb-visual-check migrate src/nav           convert Emotion components, and check them
  mb-visual-check /dashboard/1 --base main  everything on this branch

Credentials: MB_VISUAL_USERNAME and MB_VISUAL_PASSWORD, or MB_VISUAL_API_KEY, or MB_VISUAL_SESSION.
Exit codes: 0 nothing changed, 1 something changed, 2 could not tell.`;

let exitCode = 0;

async function perform(flags: Pick<Flags, "verbose">, action: Action): Promise<void> {
  const { execute } = await import("./execute.js");
  exitCode = await execute(action, flags.verbose === true);
}

/** Gives a subcommand some of the run's flags, with the same meaning and help. */
function withRunFlags(command: Command, names: string[]): Command {
  for (const option of addRunFlags(new Command()).options) {
    if (option.long && names.includes(option.long)) command.addOption(option);
  }
  return command;
}

const COMMON = ["--config", "--no-config", "--verbose"];

const program = new Command("mb-visual-check")
  .description("Shoots pages with and without your changes, in both themes and at both widths, and says what differs.")
  .version(readVersion())
  .enablePositionalOptions()
  .exitOverride()
  .showHelpAfterError("See mb-visual-check --help.")
  .argument("[pages...]", "paths such as /dashboard/1, or whole URLs (default: those that show the change)")
  .addHelpText("after", EXAMPLES);

withRunFlags(program.command("recover"), ["--url", ...COMMON])
  .description("put back work and settings after a run that was killed")
  .action((flags: Flags) => perform(flags, (all, terminal) => all.recover(terminal, flags)));

const VERDICT_AND_OUTPUT = [
  "--fail-on",
  "--fail-on-findings",
  "--allow-empty",
  "--require-seen",
  "--accept-snaps",
  "--out",
  "--report-budget",
  "--json",
  "--open",
];
withRunFlags(program.command("merge"), [...VERDICT_AND_OUTPUT, ...COMMON])
  .description("join the runs of all shards into one")
  .argument("<dirs...>", "the shards' folders, or one folder that holds them")
  .action((dirs: string[], flags: Flags) => perform(flags, (all, terminal) => all.merge(terminal, dirs, flags)));

addRunFlags(program.command("doctor"))
  .addOption(new Option("--watch").hideHelp())
  .description("check browser, git, server, credentials and dev server")
  .argument("[pages...]", "the pages of the run, so that its command line can be used as it is")
  .action((pages: string[], flags: Flags) => perform(flags, (all, terminal) => all.doctor(terminal, pages, flags)));

withRunFlags(program.command("lint"), ["--disable-rule", "--config", "--no-config"])
  .description("check changed lines against the migration checklist")
  .option("--base <ref>", "check what changed since the merge base of <ref> and HEAD (default: HEAD)")
  .option("--json", "print the findings as JSON")
  .action((flags: Flags) => perform({}, (all, terminal) => all.lint(terminal, flags)));

const NOT_FOR_MIGRATE = [
  "--base",
  "--since",
  "--before-url",
  "--baseline",
  "--shard",
  ...VERDICT_AND_OUTPUT.slice(0, 5),
];
const runFlags = addRunFlags(new Command()).options.map(({ long }) => long!);
const migrate = program
  .command("migrate")
  .description("convert Emotion components to Mantine and CSS modules, and prove that no pixel changes")
  .argument("<paths...>", "files or folders")
  .option("--dry-run", "print the diff, and write nothing")
  .option("--no-check", "convert without a server, and prove nothing")
  .option("--no-snap", "keep lengths that are only near a token");
withRunFlags(
  migrate,
  runFlags.filter((flag) => !NOT_FOR_MIGRATE.includes(flag)),
).action((paths: string[], flags: Flags) =>
  perform(flags, async (_all, terminal) => (await import("./migrate.js")).migrate(terminal, paths, flags)),
);

program
  .command("comment")
  .description("post a run's summary on a GitHub pull request")
  .argument("<dir>", "the run's folder")
  .option("--pr <number>", "the pull request (default: the one that started the workflow)")
  .option("--link <url>", "where the full report can be had")
  .action((dir: string, flags: { pr?: string; link?: string }) =>
    perform({}, (all, terminal) => all.comment(terminal, dir, flags)),
  );

addRunFlags(program)
  .option("--watch", "stay open, and compare again after each save")
  .action((pages: string[], flags: Flags) => perform(flags, (all, terminal) => all.run(terminal, pages, flags)));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  exitCode = error.exitCode === 0 ? 0 : 2;
}

// A scenario or a config file may have left a timer or a socket open, so the process is ended once its output is out.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
process.exit(exitCode);
