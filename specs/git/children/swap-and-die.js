// Locks, stashes and pops, and sends itself SIGKILL just before its nth write.
import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { lockCheckout } from "../../../src/git/lock.js";
import { pop } from "../../../src/git/pop.js";
import { stash } from "../../../src/git/stash.js";

const { checkout, plan, fatalWrite, calls } = JSON.parse(process.argv[2]);
let writes = 0;

function intercept(module, name, isWrite = () => true) {
  const real = module[name];
  module[name] = (...args) => {
    if (isWrite(...args) && ++writes === fatalWrite) process.kill(process.pid, "SIGKILL");
    return real(...args);
  };
}

for (const name of calls) intercept(fs, name);
intercept(childProcess, "spawn", (_, args) => args.includes("store") || args.includes("drop"));
syncBuiltinESMExports();

const lock = await lockCheckout(checkout);
await stash(checkout, plan);
await pop(checkout);
await lock.release();
