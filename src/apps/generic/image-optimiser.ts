import type { Answerer } from "../../capture/gateway.js";

/**
 * Next caches each resized image by its address, and would give both sides the version that it saw first. So the
 * browser is sent to the original file instead.
 */
export const skipImageOptimiser: Answerer = async ({ url }) => {
  const { pathname, searchParams } = new URL(url);
  const original = searchParams.get("url") ?? "";
  if (!pathname.endsWith("/_next/image") || !/^\/(?![/\\])/.test(original)) return undefined;
  return { status: 307, headers: { location: new URL(original, url).href }, body: Buffer.alloc(0) };
};
