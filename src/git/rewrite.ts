// Permanently replaces some files, all or none. It writes a swap's journal, so `recover` can undo an interrupted
// rewrite.
import { chmodSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { listed } from "../common/text.js";
import { messageOf, UserError } from "../common/user-error.js";
import { type Checkout, readHead } from "./checkout.js";
import { digestOf, statOf } from "./disk.js";
import { openSwap, placesOf, writeJournal } from "./journal.js";
import { flush, makeParents, removeTree } from "./move.js";
import { pop } from "./pop.js";
import { listEntries, stagedTree } from "./stash-entry.js";
import { takeStep } from "./stash.js";

/** Null for a file that is not there. */
export interface Rewrite {
  path: string;
  from: string | null;
  to: string | null;
}

/**
 * The caller must hold the lock. It stops if a file's text is no longer `from`.
 * @returns The folder that holds the old files, if `keeps` is set.
 */
export async function rewriteFiles(
  checkout: Checkout,
  rewrites: Rewrite[],
  keeps: boolean,
): Promise<string | undefined> {
  const places = placesOf(checkout);
  const refuseIfEdited = (folder: string) => {
    const textIn = (file: string) =>
      statOf(file)?.isFile() ? readFileSync(file, "utf8") : statOf(file) ? undefined : null;
    const edited = rewrites.filter(({ path, from }) => textIn(join(folder, path)) !== from);
    if (edited.length > 0)
      throw new Error(`${listed(edited.map(({ path }) => path))} changed meanwhile, or is no plain file.`);
  };
  let done: string;
  try {
    refuseIfEdited(places.root);
    const id = openSwap(places);
    done = join(places.kept, `${id}-migrate`);
    const steps = rewrites.map(({ path, from, to }) => {
      const [file, prepared] = [join(places.root, path), join(places.prepared, path)];
      makeParents(join(places.originals, path));
      if (to !== null) {
        makeParents(prepared);
        writeFileSync(prepared, to, { flush: true });
        if (from !== null) chmodSync(prepared, statOf(file)!.mode);
      }
      return { path, original: from === null ? null : digestOf(file), base: to === null ? null : digestOf(prepared) };
    });
    const [{ commit, branch }, staged, entries] = await Promise.all([
      readHead(checkout),
      stagedTree(checkout, join(places.scratch, "index")),
      listEntries(places.root),
    ]);
    const earlierEntries = entries.map((entry) => entry.id);
    writeJournal(places, {
      id,
      pid: process.pid,
      head: { commit: commit!, branch },
      staged,
      entry: null,
      earlierEntries,
      steps,
    });
    for (const step of steps) {
      if (step.base) makeParents(join(places.root, step.path));
      takeStep(places, step);
    }
    refuseIfEdited(places.originals);
    // One rename commits the rewrite, by moving the journal and the old files to where `recover` does not look.
    makeParents(done);
    renameSync(places.swap, done);
    flush(dirname(places.swap));
  } catch (error) {
    const { disturbances } = await pop(checkout);
    throw new UserError(
      [
        `Could not write the conversion: ${error instanceof UserError ? error.problem : messageOf(error)}`,
        ...disturbances,
      ].join("\n"),
      "This step changed no file. Put that right, then run again.",
      { cause: error },
    );
  }
  if (keeps) return join(done, "original");
  removeTree(done);
  return undefined;
}
