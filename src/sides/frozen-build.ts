// A frozen build is a copy, on disk, of all that the dev server serves for one version of the code.
import { createHash, randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdir, readFile, rename } from "node:fs/promises";
import type { IncomingHttpHeaders } from "node:http";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { allEnded } from "../common/abort.js";
import type { ListedFile, Listing } from "../rebuild/build.js";
import { ask } from "../rebuild/connection.js";
import { refuseServerError, STYLESHEET_MAP } from "../rebuild/served-code.js";

export interface FrozenFile extends ListedFile {
  /** Where its bytes are. Files with the same bytes share one, so equal names mean equal content. */
  file: string;
  headers: IncomingHttpHeaders;
  /** The changed file of the repository that has the very same bytes, if one does. */
  source?: string;
}

export interface FrozenBuild {
  listing: Listing;
  /** By the listing's key. */
  files: Map<string, FrozenFile>;
}

export interface Copying {
  dir: string;
  /** The page's origin, for which a server may have to allow its files. */
  origin: string;
  signal: AbortSignal;
}

const KEPT_HEADERS = /^(content-type|access-control-|cross-origin-|service-worker-allowed)/;

export const isScript = ({ headers }: FrozenFile) => /javascript/.test(headers["content-type"] ?? "");
export const isCss = ({ headers }: FrozenFile) => /text\/css/.test(headers["content-type"] ?? "");
export const fileNameOf = (bytes: Buffer) => createHash("sha256").update(bytes).digest("hex");

/** Copies the listed files, the modules that they import, and the source maps of stylesheets. */
export async function copyBuild(listing: Listing, copying: Copying): Promise<FrozenBuild> {
  const files = new Map<string, FrozenFile>();
  const asked = new Set<string>();
  async function copy(listed: ListedFile): Promise<void> {
    const key = listing.keyOf(listed);
    if (asked.has(key)) return;
    asked.add(key);
    const frozen = await copyFile(listed, copying);
    if (!frozen) return;
    files.set(key, frozen);
    await allEnded((await filesNamedIn(frozen, listing)).map((url) => copy({ url })));
  }
  await allEnded(listing.files.map(copy));
  return { listing, files };
}

/** Returns undefined if the server has no such file. */
export async function copyFile(listed: ListedFile, { dir, origin, signal }: Copying): Promise<FrozenFile | undefined> {
  await mkdir(dir, { recursive: true });
  const url = new URL(listed.url);
  const request = { headers: { origin, accept: listed.isStylesheet ? "text/css" : "*/*" }, signal };
  return ask(url, request, async (reply) => {
    await refuseServerError(url, reply);
    // An app answers any unknown path with its own page.
    const isFallback = /text\/html/.test(String(reply.headers["content-type"])) && !/\.html?$/.test(url.pathname);
    if (reply.statusCode !== 200 || isFallback) return undefined;

    const [draft, hash] = [join(dir, randomUUID()), createHash("sha256")];
    await pipeline(
      reply.body.on("data", (chunk: Buffer) => hash.update(chunk)),
      createWriteStream(draft, { highWaterMark: 1 << 22 }),
    );
    const file = join(dir, hash.digest("hex"));
    await rename(draft, file);
    const headers = Object.fromEntries(Object.entries(reply.headers).filter(([name]) => KEPT_HEADERS.test(name)));
    return { ...listed, file, headers };
  });
}

async function filesNamedIn(frozen: FrozenFile, { importsOf }: Listing): Promise<string[]> {
  if (importsOf && isScript(frozen)) return importsOf(await readFile(frozen.file, "utf8"), frozen.url);
  if (!isCss(frozen)) return [];
  const name = STYLESHEET_MAP.exec(await readFile(frozen.file, "utf8"))?.[1];
  const map = name && URL.parse(name, frozen.url);
  return map && map.origin === new URL(frozen.url).origin ? [map.href] : [];
}
