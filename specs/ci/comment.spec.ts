import { join } from "node:path";
import { expect } from "@playwright/test";
import { postComment } from "../../src/ci/comment.js";
import { BOT, test as base } from "./mock-github.js";
import { report, shot, store } from "./runs.js";

const MARKER = "<!-- mb-visual-check -->";
const REVIEWER = { login: "reviewer", type: "User" };

const test = base.extend({
  post: ({ folder, github }, use) =>
    use(async ({ run = report(), env = {}, ...options } = {}) =>
      postComment({
        runDir: await store(join(folder, "run"), run),
        env: { ...github.env, GITHUB_TOKEN: "the-token", ...env },
        ...options,
      }),
    ),
});

test("a second run updates the comment of the first", async ({ github, post }) => {
  const run = report({ status: "changed", comparisons: [shot("/a", "changed")] });
  expect(await post({ run, link: "https://github.test/a b>c" })).toMatch(/^Added/);
  expect(github.comments[0].body).toMatch(/Changed.*\(<https:\/\/github.test\/a%20b%3Ec>\)/s);
  expect(await post({ pullRequest: "7", env: { GITHUB_EVENT_PATH: "" } })).toMatch(/^Updated/);
  expect(github.comments).toEqual([{ id: 1, user: BOT, body: expect.stringContaining("Same") }]);
});

test("our comment is found on a later page, and copies of its marker are left alone", async ({ github, post }) => {
  const others = Array.from({ length: 230 }, (_, index) => ({
    id: index + 1,
    ...[
      { user: REVIEWER, body: MARKER },
      { user: BOT, body: `> ${MARKER}` },
      { user: null, body: MARKER },
    ][index % 3],
  }));
  github.comments.push(...structuredClone(others), { id: 231, user: BOT, body: MARKER });
  await post();
  expect(github.comments).toEqual([...others, { id: 231, user: BOT, body: expect.stringContaining("Same") }]);
});

test("a person's token updates that person's comment, not the bot's", async ({ github, post }) => {
  github.comments.push({ id: 1, user: BOT, body: MARKER });
  github.user = REVIEWER;
  await post();
  await post();
  expect(github.comments.map(({ body }) => body)).toEqual([MARKER, expect.stringContaining("Same")]);
});

test("a read-only token is a warning on a fork, and a mistake elsewhere", async ({ github, post }) => {
  github.readOnly = true;
  await expect(post()).rejects.toThrow("pull-requests: write");
  expect(await post({ env: { GITHUB_ACTOR: "dependabot[bot]" } })).toMatch(/^::warning /);
  await github.openPullRequestFrom("contributor/app");
  expect(await post()).toMatch(/^::warning .*read-only/);
  github.fault = [403, { message: "API rate limit exceeded" }];
  await expect(post()).rejects.toThrow("Try again later");
});

test("bad input and a failing server are explained, and the token is never quoted", async ({
  folder,
  github,
  post,
}) => {
  const refuses = async (options, text) => {
    const error = await post(options).catch((thrown) => thrown);
    expect(error).toMatchObject({ name: "UserError", message: expect.stringContaining(text) });
    expect(error.message).not.toMatch(/the-token|secret/);
  };
  await refuses({ runDir: folder }, "holds no run");
  await refuses({ pullRequest: "7/../8" }, "not a number");
  await refuses({ pullRequest: 8 }, "404");
  await refuses({ link: "javascript:alert(1)" }, "--link");
  await refuses({ env: { GITHUB_EVENT_PATH: "" } }, "--pr");
  await refuses({ env: { GITHUB_REPOSITORY: "acme/.." } }, "owner/name");
  await refuses({ env: { GITHUB_TOKEN: "a\nsecret" } }, "is not a token");
  await refuses({ env: { GITHUB_TOKEN: "old-secret" } }, "expired");
  github.fault = [200, "a proxy's page"];
  await refuses({}, "is not GitHub's");
  await github.stop();
  await refuses({}, "Could not reach");
  expect(github.comments).toEqual([]);
});
