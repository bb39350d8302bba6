import { inBackground } from "../common/abort.js";
import { type CodeDigest, digestCode } from "../rebuild/code-digest.js";

/** The scripts and styles that one side loaded. */
export class LoadedCode {
  readonly #urls = new Set<string>();
  readonly #readAhead = new Map<string, { build: AbortSignal; digest: Promise<CodeDigest> }>();

  get urls(): string[] {
    return [...this.#urls];
  }

  add(url: string): void {
    this.#urls.add(url);
  }

  /**
   * Digests a file that may yet be added, while the browser has work to do.
   * @param build Aborts when the server begins another build, which voids what was read from this one.
   */
  readAhead(url: string, build: AbortSignal): void {
    if (this.#readAhead.get(url)?.build.aborted === false) return;
    this.#readAhead.set(url, { build, digest: inBackground(digestCode([url], build)) });
  }

  async digest(build: AbortSignal): Promise<CodeDigest> {
    const digests = this.urls.map(async (url) => {
      const early = this.#readAhead.get(url);
      const digest = await early?.digest.catch(() => undefined);
      return digest && !early?.build.aborted ? digest : digestCode([url], build);
    });
    return { files: new Map((await Promise.all(digests)).flatMap(({ files }) => [...files])) };
  }
}
