// Waits at a spinner or at the prompt until it is stopped, and then takes a moment, as putting work back does.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { TerminalProgress } from "../../src/cli/progress.js";
import { askCredentials } from "../../src/cli/prompt.js";
import { watchForStop } from "../../src/cli/stop.js";

const signal = watchForStop();
const progress = new TerminalProgress(false);

async function spin() {
  progress.step("Shooting");
  progress.notice("/a is the same");
  progress.detail(`\x1b[2Jwaiting for ${"語 ".repeat(40)}`);
  await once(signal, "abort");
  signal.throwIfAborted();
}

const waiting = process.argv[2] === "spinner" ? spin() : askCredentials("http://localhost:3000", signal);
const error = await waiting.catch((thrown) => thrown);
await sleep(200);
progress.finish();
console.error(`Put back after: ${error.message}`);
