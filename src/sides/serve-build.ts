import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { type Answer, cachingOf, type TabRequest } from "../capture/gateway.js";
import type { ServedCopy } from "../capture/tab.js";
import { groupBy } from "../common/grouping.js";
import { filesOnlyIn } from "./compare-builds.js";
import type { FrozenBuild } from "./frozen-build.js";

const withoutQuery = (url: string) => url.replace(/\?.*/, "");
const bare = (status: number): Answer => ({ status, headers: {}, body: Buffer.alloc(0) });

/**
 * Answers a tab's requests from one side's build. Only files that neither build has go to the live server.
 * @param mayBeReplaced Set if the tab will later use another build. The browser must then revalidate its cached files.
 */
export function serveBuild(build: FrozenBuild, other: FrozenBuild, mayBeReplaced = false): ServedCopy {
  const { listing, files } = build;
  const differing = groupBy(filesOnlyIn(build, other), ({ url }) => withoutQuery(url));
  const onlyOnOtherSide = new Set(filesOnlyIn(other, build).map(({ url }) => withoutQuery(url)));
  const find = (url: string, isStylesheet: boolean) =>
    (isStylesheet ? files.get(listing.keyOf({ url, isStylesheet })) : undefined) ??
    files.get(listing.keyOf({ url })) ??
    differing.get(withoutQuery(url))?.find(({ source }) => source);

  async function answer({ url, method, headers }: TabRequest): Promise<Answer | undefined> {
    if (method !== "GET") return undefined;
    const frozen = find(url, headers.accept?.startsWith("text/css") ?? false);
    if (frozen) {
      const etag = `"${basename(frozen.file)}"`;
      const own = {
        ...frozen.headers,
        etag,
        ...cachingOf(frozen.headers, mayBeReplaced ? "no-cache" : "max-age=31536000, immutable"),
      };
      return headers["if-none-match"] === etag
        ? { ...bare(304), headers: own }
        : { status: 200, headers: own, body: { file: frozen.file } };
    }
    // A changed file was requested at an address that was not copied. Fail the page, so that it cannot be "same".
    if (differing.has(withoutQuery(url))) return bare(502);
    return onlyOnOtherSide.has(withoutQuery(url)) ? bare(404) : undefined;
  }

  return {
    answer,
    hotChannel: listing.hotChannel,
    async read(url) {
      const frozen = find(url, true);
      return frozen && readFile(frozen.file, "utf8");
    },
  };
}
