// The worker thread behind `Comparer`: files in, differences out.
import { readFile, writeFile } from "node:fs/promises";
import { parentPort } from "node:worker_threads";
import { codeOf, messageOf } from "../common/user-error.js";
import { decode } from "../png/decode.js";
import { encode } from "../png/encode.js";
import type { ComparerJob, ComparerReply, Difference, PaletteJob } from "./comparer.js";
import { paletteOf } from "./palette.js";
import { comparePixels } from "./pixels.js";

async function compare({ before, after, pictureFile, ...options }: ComparerJob): Promise<Difference> {
  const { picture, ...difference } = comparePixels(
    decode(await readFile(before)),
    decode(await readFile(after)),
    options,
  );
  if (pictureFile) await writeFile(pictureFile, encode(picture));
  return difference;
}

async function run(job: ComparerJob | PaletteJob) {
  return "boxes" in job ? paletteOf(decode(await readFile(job.file)), job.boxes) : compare(job);
}

parentPort?.on("message", async (job: ComparerJob | PaletteJob) => {
  const reply: ComparerReply = await run(job).then(
    (result) => ({ result }),
    (error: unknown) => ({ message: messageOf(error), code: codeOf(error) }),
  );
  parentPort?.postMessage(reply);
  // Image buffers are outside this thread's small heap, so V8 would let some 80 MB of them pile up before collecting.
  globalThis.gc?.();
});
