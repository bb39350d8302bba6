// Stashes and pops while every git command, on its first try, meets a SIGINT sent to the whole process group.
// Start it detached, so that the group is its own.
import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { pop } from "../../../src/git/pop.js";
import { stash } from "../../../src/git/stash.js";

const { checkout, plan } = JSON.parse(process.argv[2]);
const { spawn } = childProcess;
const tried = new Set();
const ended = [];

process.on("SIGINT", () => {});
childProcess.spawn = (command, args, options) => {
  const child = spawn(command, args, options);
  child.on("exit", (_, signal) => signal && ended.push(args.join(" ")));
  if (!tried.has(String(args))) process.kill(-process.pid, "SIGINT");
  tried.add(String(args));
  return child;
};
syncBuiltinESMExports();

await stash(checkout, plan);
console.log(JSON.stringify({ result: await pop(checkout), ended }));
