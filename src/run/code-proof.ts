// Checks that the dev server served what the files held, on the way there and on the way back.
import { listed } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import type { Build, DevServer } from "../rebuild/build.js";
import { bundleMentions, type CodeDigest, digestCode, sameCode } from "../rebuild/code-digest.js";
import type { Session } from "./session.js";

/** Silence is right for files outside the bundle, but not for one that is in it. */
export async function refuseDeafWatcher(urls: string[], paths: string[], { settings, host }: Session): Promise<void> {
  const bundled = await bundleMentions(urls, paths, host.signal);
  if (bundled.length === 0) return;
  throw new UserError(
    `The dev server of ${settings.url} did not rebuild when ${listed(bundled)} changed, although its bundle holds ` +
      "that code. Its watcher is stuck, or it watches another checkout.",
    "Restart the dev server from this checkout, then run again.",
  );
}

interface Sides {
  urls: string[];
  afterCode: CodeDigest;
  beforeCode: CodeDigest;
}

/**
 * Waits until the server has the user's code again. The digest proves that without a quiet period. If the server comes
 * to rest on other code, it was behind the files when "after" was shot.
 */
export async function awaitOwnCode(devServer: DevServer, first: Build, sides: Sides, signal: AbortSignal) {
  for (let build = first; ; build = await devServer.current()) {
    const code = await digestCode(sides.urls, signal);
    if (sameCode(code, sides.afterCode)) return { build, code };
    if (await build.confirmed()) {
      if (!sameCode(code, sides.beforeCode)) return { build, code };
      throw new UserError(
        "Your changes are back, but the dev server still serves the code from before them.",
        "Restart the dev server, then run again.",
      );
    }
    signal.throwIfAborted();
  }
}
