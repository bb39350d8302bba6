// A preload that fills the disk while the changes are set aside: once "before" is being copied, no file can be written.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

let isFull = false;
const write = process.stderr.write.bind(process.stderr);
process.stderr.write = (text, ...rest) => {
  isFull ||= String(text).includes('Freezing "before"');
  return write(text, ...rest);
};

function refuseOnceFull() {
  if (isFull) throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });
}

for (const name of ["writeFile", "copyFile"]) {
  const real = fs.promises[name];
  fs.promises[name] = async (...args) => (refuseOnceFull(), real(...args));
}
for (const name of ["writeFileSync", "createWriteStream"]) {
  const real = fs[name];
  fs[name] = (...args) => (refuseOnceFull(), real(...args));
}
syncBuiltinESMExports();
