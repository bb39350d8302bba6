// The worker thread behind `Comparer`: files in, differences out.
import { readFileSync, writeFileSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { PNG } from "pngjs";
import { codeOf, messageOf } from "../common/user-error.js";
import type { ComparerJob, ComparerReply, Difference } from "./comparer.js";
import { comparePixels } from "./pixels.js";

const FILTER_UP = 2;

function run({ before, after, pictureFile, ...options }: ComparerJob): Difference {
  const decode = (file: string) => PNG.sync.read(readFileSync(file), { checkCRC: false });
  const { picture, ...difference } = comparePixels(decode(before), decode(after), options);
  if (pictureFile) {
    const png = Object.assign(new PNG(), picture);
    // One fixed filter: trying all five on each row takes four times as long for a file a little smaller.
    writeFileSync(pictureFile, PNG.sync.write(png, { filterType: FILTER_UP, deflateLevel: 3, deflateStrategy: 0 }));
  }
  return difference;
}

parentPort?.on("message", (job: ComparerJob) => {
  let reply: ComparerReply;
  try {
    reply = { difference: run(job) };
  } catch (error) {
    reply = { message: messageOf(error), code: codeOf(error) };
  }
  parentPort?.postMessage(reply);
});
