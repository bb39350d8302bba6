// The terminal of a watch: verdicts, and the keys.
import { join } from "node:path";
import { watch as watchChanges } from "../commands/watch.js";
import { once } from "../common/once.js";
import type { Settings } from "../config/settings.js";
import type { Report } from "../model/report.js";
import { OUTPUTS } from "../report/output-names.js";
import { renderNews, renderTerminal } from "../report/terminal.js";
import { serveLiveReport } from "../watch/live-report.js";
import type { Terminal } from "./commands.js";
import type { Flags } from "./flags.js";
import { openFile } from "./open-file.js";
import { isInteractive, print, printError, safe, usesColor } from "./output.js";

const CTRL_C = "\x03";

/** Returns the exit code of the last comparison if the user quits with `q`. */
export async function watch(terminal: Terminal, settings: Settings, flags: Flags): Promise<number> {
  const { progress, askCredentials } = terminal;
  const forPeople = flags.json ? process.stderr : process.stdout;
  const live = await serveLiveReport(settings.out);
  const quit = new AbortController();
  const openOnce = once(() => openFile(live.url));
  let request = new AbortController();
  let [previous, exitCode, isIdle] = [undefined as Report | undefined, 2, false];

  const hasKeys = isInteractive() && process.stdin.isTTY;
  const onKey = (key: Buffer) => {
    const actions: Record<string, () => unknown> = {
      r: () => request.abort(),
      o: () => openFile(live.url),
      q: () => quit.abort(),
      // In raw mode the terminal no longer turns this into a signal.
      [CTRL_C]: () => process.emit("SIGINT", "SIGINT"),
    };
    for (const letter of key.toString()) void actions[letter]?.();
  };
  const listen = (listens: boolean) => {
    if (!hasKeys) return;
    process.stdin.setRawMode(listens)[listens ? "on" : "off"]("data", onKey)[listens ? "resume" : "pause"]();
  };
  const askWithoutKeys = async (url: string) => {
    listen(false);
    return askCredentials!(url).finally(() => listen(true));
  };

  listen(true);
  try {
    const host = {
      progress,
      signal: AbortSignal.any([terminal.signal, quit.signal]),
      askCredentials: askCredentials && askWithoutKeys,
    };
    await watchChanges(settings, host, {
      nextRequest: () => (request = new AbortController()).signal,
      onStart(isFirst) {
        isIdle = false;
        progress.step(isFirst ? "Comparing" : "Comparing again");
      },
      onVerdict(report) {
        progress.finish();
        const look = { color: usesColor(forPeople), columns: forPeople.columns ?? 120 };
        forPeople.write(
          `\n${previous ? renderNews(report, previous, look) : renderTerminal(report, look).trimEnd()}\n\n`,
        );
        if (!previous) forPeople.write(`Report: ${safe(join(settings.out, OUTPUTS.html))}\nLive:   ${live.url}\n`);
        previous = report;
      },
      async onPublished(result) {
        if (flags.json) print(JSON.stringify(result.report));
        if (flags.open) await openOnce();
        exitCode = result.exitCode;
        live.announce();
      },
      onFailure(message) {
        progress.finish();
        [exitCode, isIdle] = [2, false];
        printError(`\n${message}\n`);
      },
      onIdle() {
        progress.finish();
        if (!isIdle)
          printError(hasKeys ? "Watching. Press r to run again, o to open the report, q to quit." : "Watching.");
        isIdle = true;
      },
    });
  } finally {
    listen(false);
    live.close();
  }
  terminal.signal.throwIfAborted();
  return exitCode;
}
