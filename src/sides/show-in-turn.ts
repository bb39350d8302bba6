// Shoots each side while the working tree holds it. This is for changes that a copy of the build cannot capture.
import { isOwnCode } from "../common/own-code.js";
import type { Build, DevServer } from "../rebuild/build.js";
import { type CodeDigest, digestCode, sameCode } from "../rebuild/code-digest.js";
import { onOneBuild } from "../rebuild/on-one-build.js";
import type { Round, RoundResult } from "./source.js";
import { type Builds, staleServerError } from "./swap.js";

/**
 * Shows "after", then "before", then "after" again if a page needs it. Returns whether the sides ran different code.
 */
export async function showInTurn(builds: Builds, shoot: (round: Round) => Promise<RoundResult>) {
  const { run, app, devServer, swap } = builds;
  let build = await devServer.current();
  const guard: NonNullable<Round["guard"]> = async (work) => {
    const done = await onOneBuild(devServer, build, run.signal, { work });
    build = done.build;
    return done.result;
  };
  // A third party's script may vary by itself, and must not count as proof that the code was swapped.
  const own = (urls: string[]) => urls.filter((url) => isOwnCode(url, app.url));

  run.phase("after", 'Shooting "after"');
  const first = await shoot({ live: ["after"], hasSequel: true, guard });
  if (!first.needs.before) return null;
  const afterUrls = own(first.code.after);
  await devServer.follow?.(first.pages.length > 0 ? first.pages : ["/"], afterUrls);
  const afterCode = await guard((signal) => readDigest(devServer, afterUrls, signal));

  build = await swap.setAside(afterUrls);
  run.phase("before", 'Shooting "before"');
  const second = await shoot({ live: ["before"], hasSequel: true, guard });
  const beforeCode = await guard((signal) => readDigest(devServer, own(second.code.before), signal));

  const rebuilt = await (await swap.putBack()).rebuilt;
  const served = rebuilt && (await awaitOwnCode(builds, rebuilt, { afterUrls, afterCode, beforeCode }));
  build = served?.build ?? build;
  const isAfterStale = served !== undefined && !sameCode(afterCode, served.code);
  await swap.warnOfEdits();

  if (isAfterStale || second.needs.after) {
    run.phase("again", 'Shooting "after" again');
    await shoot({ live: ["after"], isAfterStale, guard });
  }
  // A polled server that did not return to its first state may have changed by itself, which proves no rebuild.
  if (isAfterStale && devServer.kind === "polled") return false;
  return !sameCode(beforeCode, isAfterStale ? served.code : afterCode);
}

async function readDigest(devServer: DevServer, urls: string[], signal: AbortSignal): Promise<CodeDigest> {
  return devServer.digest?.() ?? digestCode(urls, signal);
}

/**
 * Waits until the server has the user's code again, which the digest proves without a quiet period. If the server
 * settles on other code, it was behind the files when "after" was shot.
 */
async function awaitOwnCode(
  { run, devServer }: Builds,
  first: Build,
  { afterUrls, afterCode, beforeCode }: { afterUrls: string[]; afterCode: CodeDigest; beforeCode: CodeDigest },
) {
  const { result: code, build } = await onOneBuild(devServer, first, run.signal, {
    work: (signal) => readDigest(devServer, afterUrls, signal),
    isProof: async (served) => sameCode(served, afterCode),
  });
  if (!sameCode(code, afterCode) && sameCode(code, beforeCode)) throw staleServerError();
  return { build, code };
}
