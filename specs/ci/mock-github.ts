import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { test as base } from "./runs.js";

export const BOT = { login: "github-actions[bot]", type: "Bot" };

const API = "/api/v3";
const FORBIDDEN = [403, { message: "Resource not accessible by integration" }];

/** The comments of pull request 7 in acme/app, served as GitHub Enterprise serves them. */
async function startGitHub(folder) {
  const github = {
    comments: [],
    /** Whose token it is. */
    user: BOT,
    readOnly: false,
    /** A status and a body to answer every request with. */
    fault: undefined,
    env: {},
    openPullRequestFrom: (repository) =>
      writeFile(
        join(folder, "event.json"),
        JSON.stringify({ pull_request: { number: 7, head: { repo: { full_name: repository } } } }),
      ),
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };

  async function answer(request, response) {
    const { pathname, searchParams } = new URL(request.url, github.env.GITHUB_API_URL);
    const route = `${request.method} ${pathname.replace(`${API}/repos/acme/app/issues`, "")}`;
    if (github.fault) return github.fault;
    if (request.headers.authorization !== "Bearer the-token") return [401, { message: "Bad credentials" }];
    if (route === `GET ${API}/user`) return github.user === BOT ? FORBIDDEN : [200, github.user];
    if (route === "GET /7/comments") {
      const [size, page] = [
        Math.min(100, Number(searchParams.get("per_page") ?? 30)),
        Number(searchParams.get("page")),
      ];
      if (page * size < github.comments.length)
        response.setHeader("link", `<${pathname}?page=${page + 1}>; rel="next"`);
      return [200, github.comments.slice((page - 1) * size, page * size)];
    }
    const existing = github.comments.find(({ id }) => route === `PATCH /comments/${id}`);
    if (!existing && route !== "POST /7/comments") return [404, { message: "Not Found" }];
    if (github.readOnly) return FORBIDDEN;
    const comment = existing ?? { id: github.comments.length + 1, user: github.user };
    if (!existing) github.comments.push(comment);
    comment.body = (await json(request)).body;
    return [existing ? 200 : 201, { ...comment, html_url: `https://github.test/comments/${comment.id}` }];
  }

  const server = createServer(async (request, response) => {
    const [status, body] = await answer(request, response);
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  await github.openPullRequestFrom("acme/app");
  github.env = {
    GITHUB_API_URL: `http://127.0.0.1:${server.address().port}${API}`,
    GITHUB_EVENT_PATH: join(folder, "event.json"),
    GITHUB_REPOSITORY: "acme/app",
  };
  return github;
}

export const test = base.extend({
  github: async ({ folder }, use) => {
    const github = await startGitHub(folder);
    await use(github);
    await github.stop();
  },
});
