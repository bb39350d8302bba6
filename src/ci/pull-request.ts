import { readFile } from "node:fs/promises";
import { z } from "zod";
import { UserError } from "../common/user-error.js";

export interface PullRequest {
  /** Such as `metabase/metabase`. */
  repository: string;
  number: number;
  /** GitHub gives the runs of forks and of Dependabot a read-only token, whatever the workflow asks for. */
  readOnly: boolean;
}

const eventSchema = z.object({
  pull_request: z.object({
    number: z.number(),
    // The repository is null once a fork is deleted.
    head: z.object({ repo: z.object({ full_name: z.string() }).nullable() }).optional(),
  }),
});

/** @param given The value of --pr. Without it, the pull request is the one that started the workflow. */
export async function findPullRequest(
  given: string | number | undefined,
  env: NodeJS.ProcessEnv,
): Promise<PullRequest> {
  const repository = env.GITHUB_REPOSITORY ?? "";
  if (!/^[\w-]+\/(?!\.+$)[\w.-]+$/.test(repository)) {
    throw new UserError("GITHUB_REPOSITORY does not name a repository.", "Set it to owner/name.");
  }
  const event = await readEvent(env.GITHUB_EVENT_PATH);
  const number = String(given ?? event?.number ?? "").replace(/^#/, "");
  if (!/^[1-9]\d{0,9}$/.test(number)) {
    throw new UserError(
      given === undefined ? "This job was not started by a pull request." : `--pr is "${given}", not a number.`,
      "Give the number of the pull request, as in --pr 123.",
    );
  }
  const fromFork = event?.head !== undefined && event.head.repo?.full_name !== repository;
  return { repository, number: Number(number), readOnly: fromFork || env.GITHUB_ACTOR === "dependabot[bot]" };
}

async function readEvent(path: string | undefined) {
  try {
    return path ? eventSchema.parse(JSON.parse(await readFile(path, "utf8"))).pull_request : undefined;
  } catch {
    return undefined;
  }
}
