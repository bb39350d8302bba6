// Loaded before the command, it kills the process at one of its renames.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

let left = Number(process.env.KILL_AT_RENAME);
const { renameSync } = fs;
fs.renameSync = (from, to) => {
  if (left-- === 0) process.kill(process.pid, "SIGKILL");
  renameSync(from, to);
};
syncBuiltinESMExports();
