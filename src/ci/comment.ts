import { z } from "zod";
import { UserError } from "../common/user-error.js";
import { renderMarkdown } from "../report/markdown.js";
import { readStoredRun } from "../report/stored-run.js";
import { annotation } from "./annotation.js";
import { GitHubApi, GitHubRefusal } from "./github-api.js";
import { findPullRequest } from "./pull-request.js";

export interface CommentOptions {
  runDir: string;
  /** Its number. Default: the pull request that started the workflow. */
  pullRequest?: string | number | undefined;
  env: NodeJS.ProcessEnv;
  /** The address of the full report. */
  link?: string | undefined;
}

const MARKER = "<!-- mb-visual-check -->";
const LONGEST_LINK = 2000;

const userSchema = z.object({ login: z.string(), type: z.string().optional() });
const commentSchema = z.object({ id: z.number(), body: z.string().nullish(), user: userSchema.nullable() });
const postedSchema = z.object({ html_url: z.string() });

/** Puts a run's summary on a pull request, in place of the last one. Returns a line to print. */
export async function postComment({ runDir, pullRequest, env, link }: CommentOptions): Promise<string> {
  const report = await readStoredRun(runDir);
  if (!report)
    throw new UserError(`${runDir} holds no run.`, "Name the folder that a run or a merge wrote with --out.");
  const body = `${MARKER}\n${renderMarkdown(report)}${link ? `\n[Full report, with images](<${webAddress(link)}>)\n` : ""}`;
  const { repository, number, readOnly } = await findPullRequest(pullRequest, env);
  const api = new GitHubApi(env);
  const issues = `/repos/${repository}/issues`;

  try {
    const id = await findOwnComment(api, `${issues}/${number}/comments`);
    const [method, path] = id ? ["PATCH", `${issues}/comments/${id}`] : ["POST", `${issues}/${number}/comments`];
    const posted = await api.request(method, path, postedSchema, { body });
    return `${id ? "Updated" : "Added"} the comment: ${posted.html_url}`;
  } catch (error) {
    if (!(readOnly && error instanceof GitHubRefusal && error.forbidden)) throw error;
    const message =
      "No comment was posted: the token of a run from a fork or Dependabot is read-only. See the job summary.";
    return annotation("warning", message, { title: "mb-visual-check" });
  }
}

/** The marker alone is not enough, since a person may paste or quote it. */
async function findOwnComment(api: GitHubApi, path: string): Promise<number | undefined> {
  // A workflow's or an app's token may not ask who it is, and writes as a bot.
  const self = await api.request("GET", "/user", userSchema).catch((error: unknown) => {
    if (error instanceof GitHubRefusal && error.forbidden) return undefined;
    throw error;
  });
  for await (const { id, body, user } of api.list(path, commentSchema)) {
    if (body?.startsWith(MARKER) && (self ? user?.login === self.login : user?.type === "Bot")) return id;
  }
  return undefined;
}

/** Normalises the address, which encodes any space or angle bracket that could end a Markdown link. */
function webAddress(link: string): string {
  const address = URL.parse(link)?.href.replaceAll("\\", "%5C") ?? "";
  if (/^https?:/.test(address) && address.length <= LONGEST_LINK) return address;
  throw new UserError(
    `--link is not an http or https address of at most ${LONGEST_LINK} characters.`,
    "Give the address at which the report can be had, such as that of the uploaded artifact.",
  );
}
