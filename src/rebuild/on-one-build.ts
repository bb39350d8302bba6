import { UserError } from "../common/user-error.js";
import type { Build, DevServer } from "./build.js";

const MOST_ATTEMPTS = 5;

export interface BuildWork<T> {
  /** Its signal also aborts when another build begins. */
  work(signal: AbortSignal): Promise<T>;
  /** Whether the result proves that the build is the right one. If so, the quiet period is skipped. */
  isProof?(result: T): Promise<boolean>;
}

/**
 * Starts `work` at once, and restarts it whenever another build begins. Returns the result, and the build that it was
 * made on.
 */
export async function onOneBuild<T>(
  devServer: Pick<DevServer, "current">,
  first: Build,
  signal: AbortSignal,
  { work, isProof }: BuildWork<T>,
): Promise<{ result: T; build: Build }> {
  let build = first;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    if (build.superseded.aborted) build = await devServer.current();
    const { superseded } = build;
    try {
      const result = await work(AbortSignal.any([signal, superseded]));
      const isRight = (await isProof?.(result)) || (await build.confirmed());
      if (isRight && !superseded.aborted) return { result, build };
    } catch (error) {
      if (!superseded.aborted) throw error;
    }
    signal.throwIfAborted();
  }
  throw new UserError(
    `The dev server began a new build ${MOST_ATTEMPTS} times in a row while its code was being read.`,
    "Stop whatever keeps writing to the files that it watches, then run again.",
  );
}
