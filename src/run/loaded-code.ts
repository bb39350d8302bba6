import { inBackground } from "../common/abort.js";
import { type CodeDigest, digestCode } from "../rebuild/code-digest.js";

/** The scripts and styles that one side loaded. Each is digested as soon as it is known, beside the browser's work. */
export class LoadedCode {
  readonly #files = new Map<string, { build: AbortSignal; digest: Promise<CodeDigest> }>();

  get urls(): string[] {
    return [...this.#files.keys()];
  }

  /** @param build Aborts when the server begins another build, which voids what was read from this one. */
  add(url: string, build: AbortSignal): void {
    if (this.#files.get(url)?.build.aborted === false) return;
    // A failure shows, or turns out not to matter, when it is tried again for `digest`.
    this.#files.set(url, { build, digest: inBackground(digestCode([url], build)) });
  }

  async digest(build: AbortSignal): Promise<CodeDigest> {
    const digests = [...this.#files].map(async ([url, early]) => {
      const digest = await early.digest.catch(() => undefined);
      return digest && !early.build.aborted ? digest : digestCode([url], build);
    });
    return { files: new Map((await Promise.all(digests)).flatMap(({ files }) => [...files])) };
  }
}
