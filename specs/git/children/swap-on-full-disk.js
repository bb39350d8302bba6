// Run with a small tmpfs at `disk`. Tries a swap with each amount of free space, and copies each outcome to `results`.
import { execFileSync } from "node:child_process";
import { rmSync, statfsSync, writeFileSync } from "node:fs";
import { findCheckout } from "../../../src/git/checkout.js";
import { lockCheckout } from "../../../src/git/lock.js";
import { planSwap } from "../../../src/git/plan.js";
import { pop } from "../../../src/git/pop.js";
import { stash } from "../../../src/git/stash.js";

const { source, disk, results } = JSON.parse(process.argv[2]);

function fillDisk(name, spareBlocks) {
  const { bavail, bsize } = statfsSync(disk);
  writeFileSync(`${disk}/${name}`, Buffer.alloc((bavail - spareBlocks) * bsize));
}

execFileSync("cp", ["-a", source, `${disk}/repo`]);
const checkout = await findCheckout(`${disk}/repo`);
const plan = await planSwap(checkout, "HEAD", []);
const outcomes = [];
// The first write of a stash is 128 kB, so the amounts below that all fail alike.
for (let spareKilobytes = 0; outcomes.at(-1)?.failure !== null; spareKilobytes += spareKilobytes ? 8 : 128) {
  fillDisk("before", Math.ceil((spareKilobytes * 1024) / statfsSync(disk).bsize));
  const failure = await stash(checkout, plan).then(
    () => null,
    (error) => `${error.name}: ${error.problem}`,
  );
  fillDisk("during", 0);
  const lock = await lockCheckout(checkout);
  const { disturbances } = await pop(checkout);
  await lock.release();
  const copy = `${results}/${outcomes.length}`;
  execFileSync("cp", ["-a", checkout.root, copy]);
  outcomes.push({ failure, disturbances, copy });
  for (const name of ["before", "during"]) rmSync(`${disk}/${name}`);
}
console.log(JSON.stringify(outcomes));
