// A preload that fills the disk once the changes are stashed: from the first "before" shot on, no file can be written.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

let isFull = false;
function refuseOnceFull(path) {
  isFull ||= /before-.*\.png$/.test(String(path));
  if (isFull) throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });
}

for (const name of ["writeFile", "copyFile"]) {
  const real = fs.promises[name];
  fs.promises[name] = async (path, ...rest) => (refuseOnceFull(path), real(path, ...rest));
}
const { writeFileSync } = fs;
fs.writeFileSync = (path, ...rest) => (refuseOnceFull(path), writeFileSync(path, ...rest));
syncBuiltinESMExports();
