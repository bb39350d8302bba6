// Flags are only collected here, so that --help loads nothing heavy. `resolveSettings` checks their values.
import { type Command, InvalidArgumentError, Option } from "commander";
import { DEFAULTS } from "../config/defaults.js";
import { APP_KINDS } from "../model/app-kinds.js";

export type { Flags } from "../config/layers.js";

// One value for each use: a variadic option would swallow the pages that follow it.
const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

// Rejects a second use of a flag that looks repeatable. Keeping only the last value would check less than was asked.
function once(value: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError("It can be given only once.");
  return value;
}

export function addRunFlags(command: Command): Command {
  const viewports = DEFAULTS.viewports.map(({ name, width, height }) => `${name}=${width}x${height}`).join(",");
  return command
    .optionsGroup("The app:")
    .option("--url <url>", `the app, with any sub-path (default: MB_VISUAL_URL, or ${DEFAULTS.url})`)
    .option("--app <kind>", `${APP_KINDS.join(", ")} or auto (default: auto)`)
    .option("--storybook <url>", "a Storybook to use beside the app")
    .option("--storage-state <file>", "a Playwright storage state, to sign in to a generic app")
    .option("--rebuild <command>", "rebuild with this, where no dev server watches the files")
    .option("--shared-account", "never write the account's colour scheme (implied by --shard)")
    .addOption(new Option("--replay").hideHelp())
    .option("--no-replay", "let each side fetch its own API data")

    .optionsGroup('What "before" is (one of these; default: HEAD, so your uncommitted changes):')
    .option("--base <ref>", "the merge base of <ref> and HEAD")
    .option("--since <when>", 'the last commit before a time, such as "24 hours ago"')
    .option("--before-url <url>", "a second running instance")
    .option("--baseline <dir>", 'the "after" side of an earlier run')

    .optionsGroup("What to compare:")
    .option("--pages-from <file>", "read pages from a file, one a line; repeatable", repeated)
    .option("--collection <id>", "every dashboard and question in a Metabase collection", once)
    .option("--shard <i/n>", "take the i-th of n even shares of the pages")
    .option("--theme <names>", "light, dark; commas or repeats (default: both)", repeated)
    .option("--viewport <sizes>", `a name, WxH or name=WxH@scale; commas or repeats (default: ${viewports})`, repeated)
    .addOption(new Option("--states").hideHelp())
    .option("--no-states", "do not compare hover and focus")

    .optionsGroup("Finding the change, when no page is named:")
    .option("--find-time <time>", `look for this long at most (default: ${DEFAULTS.findSeconds})`)
    .option("--find-pages <n>", `choose this many pages at most (default: ${DEFAULTS.findPages})`)
    .option("--explore", "look behind the menus, tabs and dialogs of named pages too")

    .optionsGroup("On each page:")
    .option("--mask <selector>", "paint over these elements; repeatable", repeated)
    .option("--hide <selector>", "make these elements invisible; repeatable", repeated)
    .option("--crop <selector>", "compare only this element", once)
    .option("--wait-for <selector>", "wait until this is visible; repeatable", repeated)
    .option("--wait-for-text <text>", "wait until this text is visible; repeatable", repeated)
    .option("--max-height <px>", `cut a longer page here (default: ${DEFAULTS.maxHeight})`)
    .option("--timeout <time>", `limit on each wait: seconds, or 500ms, 2m (default: ${DEFAULTS.timeoutSeconds})`)

    .optionsGroup("The browser:")
    .option("--browser <name>", "chromium, firefox or webkit (default: chromium)")
    .option("--browser-path <file>", "its executable (default: MB_VISUAL_BROWSER, or one that is found)")
    .option("--browser-server <url>", "use the browser of `playwright run-server`")
    .option("--locale <tag>", `its language (default: ${DEFAULTS.locale})`)
    .option("--time-zone <name>", `its time zone (default: ${DEFAULTS.timeZone})`)

    .optionsGroup("The verdict:")
    .option("--fail-on <status>", "changed, unstable or never; errors always exit 2 (default: changed)")
    .option("--fail-on-findings", "exit 1 on any finding that is not mere advice")
    .option("--allow-empty", "exit 0 when no change reaches the front end, or nothing of it is seen")
    .option("--require-seen", "exit 2 if any part of the change was not seen")
    .option("--accept-snaps", "exit 0 if every difference is a length that snapped onto a token")
    .option("--disable-rule <ids>", "report no finding of these rules; commas or repeats", repeated)
    .option("--tolerance-threshold <0-1>", "colour distance that counts as equal (default: 0)")
    .option("--tolerance-pixels <n>", "how many pixels may differ (default: 0)")

    .optionsGroup("Output:")
    .option("--out <dir>", "the run's folder (default: reports/visual-check/<timestamp>)")
    .option("--report-budget <MB>", `the most that index.html may weigh (default: ${DEFAULTS.reportBudgetMb})`)
    .option("--json", "print report.json, and nothing else, on standard output")
    .option("--open", "open the report")
    .option("--verbose", "say what each step does")

    .optionsGroup("Options:")
    .option("--config <file>", "the config file (default: the nearest mb-visual-check.config.ts, .js or .json)")
    .option("--no-config", "read no config file");
}
