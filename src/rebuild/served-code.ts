import { unescape } from "node:querystring";
import { UserError } from "../common/user-error.js";
import { viteErrorIn } from "../common/vite-error.js";
import { compileError } from "./build.js";
import { ask, type Reply } from "./connection.js";

export const STYLESHEET_MAP = /\/\*# sourceMappingURL=(?!data:)([^\s*]+)/;

/**
 * Streams a script or stylesheet in pieces that end at a line break, so that a pattern within one line matches however
 * the network cut the file. Resolves to the HTTP status; only a 200 is read.
 */
export function readCode(url: URL, signal: AbortSignal | undefined, onLines: (bytes: Buffer) => void): Promise<number> {
  return ask(url, { signal }, async (reply) => {
    await refuseServerError(url, reply);
    const { statusCode, body } = reply;
    if (statusCode !== 200) return statusCode;

    let unfinished: Buffer[] = [];
    for await (const chunk of body as AsyncIterable<Buffer>) {
      const end = chunk.lastIndexOf("\n") + 1;
      if (end > 0) {
        onLines(Buffer.concat([...unfinished, chunk.subarray(0, end)]));
        unfinished = [];
      }
      unfinished.push(chunk.subarray(end));
    }
    onLines(Buffer.concat(unfinished));
    return statusCode;
  });
}

export async function refuseServerError(url: URL, { statusCode, body }: Reply): Promise<void> {
  if (statusCode < 500) return;
  const problem = viteErrorIn(await body.text());
  if (problem) throw compileError([problem]);
  throw new UserError(
    `The server answers ${statusCode} for ${url.origin}${url.pathname}, which the page loads.`,
    "Look at the dev server's terminal for the reason.",
  );
}

/** Vite marks the URL of a module that has changed with the time, in the query. */
export function withoutViteTimestamps(text: string): string {
  return text.replace(/([?&])t=\d{13}(&?)/g, (_, before: string, more: string) => (more ? before : ""));
}

/** Unlike `decodeURIComponent`, this takes a stray "%" as it stands. */
export function decodedPath(url: URL): string {
  return unescape(url.pathname);
}
