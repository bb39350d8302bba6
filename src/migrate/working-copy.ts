// Tracks what `migrate` has written, so that each plan can replace the one before.
import type { Texts } from "../codemod/dead-code.js";
import type { Formatter } from "../codemod/format.js";
import { distinct } from "../common/grouping.js";
import type { Progress } from "../common/host.js";
import type { Checkout } from "../git/checkout.js";
import { type Rewrite, rewriteFiles } from "../git/rewrite.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { withCheckoutLocked } from "../sides/take-over-checkout.js";

export async function formatted(
  texts: Texts,
  tree: SourceTree,
  format: Formatter,
  signal: AbortSignal,
): Promise<Texts> {
  const result: Texts = new Map();
  for (const [path, text] of texts) {
    // Prettier never yields, and the dev server drops a client that stalls.
    await new Promise(setImmediate);
    signal.throwIfAborted();
    result.set(path, text && (await format(path, tree.read(path) ?? "", text)));
  }
  return result;
}

export class WorkingCopy {
  /** Where the files are kept as they were found, if any of them held uncommitted work. */
  backup: string | undefined;
  #written: Texts = new Map();

  /** @param found The tree as it was found. */
  constructor(
    private readonly checkout: Checkout,
    private readonly found: SourceTree,
    private readonly uncommitted: ReadonlySet<string>,
    private readonly progress: Progress,
  ) {}

  rewritesTo(texts: Texts): Rewrite[] {
    const textIn = (all: Texts, path: string) => (all.has(path) ? all.get(path)! : (this.found.read(path) ?? null));
    return distinct([...this.#written.keys(), ...texts.keys()])
      .sort()
      .map((path) => ({ path, from: textIn(this.#written, path), to: textIn(texts, path) }))
      .filter(({ from, to }) => from !== to);
  }

  /** Writes a plan's texts. An empty map restores the tree as it was found. */
  async write(texts: Texts): Promise<void> {
    const rewrites = this.rewritesTo(texts);
    if (rewrites.length === 0) return;
    const keeps = !this.backup && rewrites.some(({ path }) => this.uncommitted.has(path));
    const kept = await withCheckoutLocked(this.checkout, this.progress, () =>
      rewriteFiles(this.checkout, rewrites, keeps),
    );
    this.backup ??= kept;
    this.#written = texts;
  }
}
