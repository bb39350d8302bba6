// Takes the place of the comparing thread. A job's `before` says how it should end; an answer names the thread.
import { parentPort, threadId } from "node:worker_threads";

parentPort.on("message", ({ before: fate }) => {
  if (fate === "exit") process.exit(7);
  if (fate === "throw") throw new Error("out of memory");
  if (fate !== "hang") parentPort.postMessage({ result: { threadId } });
});
