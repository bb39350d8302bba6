import { truncateSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "@playwright/test";
import { listChanges, readChanges, searchFiles } from "../../src/git/changes.js";
import { describeHead, findCheckout } from "../../src/git/checkout.js";
import { checkPathCount } from "../../src/git/limits.js";
import { git } from "../../src/git/run-git.js";
import { filesOf, makeRepository, Repository } from "../support/repository.js";
import { planFor, refusal, test } from "./fixtures.js";

test("a checkout is found from a subfolder, and not outside one", async ({ repo }) => {
  const gitDir = repo.path(".git");
  expect(await findCheckout(repo.path("src"))).toEqual({ root: repo.root, gitDir, commonDir: gitDir });
  expect(await findCheckout(repo.path(".."))).toBeUndefined();
});

test("a checkout is found although its path holds a line break", async () => {
  const repo = makeRepository(undefined, { name: "line\nbreak" });
  const found = await findCheckout(repo.root).finally(() => repo.remove());
  expect(found).toEqual({ root: repo.root, gitDir: repo.path(".git"), commonDir: repo.path(".git") });
});

test("a missing git, and a repository that git refuses, are explained", async ({ repo }) => {
  const { PATH } = process.env;
  process.env.PATH = repo.root;
  const missing = await refusal(findCheckout(repo.root)).finally(() => (process.env.PATH = PATH));
  expect(missing.problem).toBe("git was not found.");
  repo.write({ ".git/config": "[broken" });
  expect((await refusal(findCheckout(repo.root))).problem).toMatch(/git refuses.*bad config/);
});

test("a git command that fails without a word is still a failure", async ({ repo }) => {
  const { problem } = await refusal(git(repo.root, ["rev-parse", "--quiet", "--verify", "nothing"]));
  expect(problem).toBe("git rev-parse failed: exit code 1");
});

test("HEAD is described on a branch, detached and unborn", async ({ repo }) => {
  const checkout = await findCheckout(repo.root);
  const commit = repo.git("rev-parse", "HEAD");
  expect(await describeHead(checkout)).toEqual({ commit, branch: "main", uncommitted: false });
  repo.git("switch", "--detach");
  repo.write({ "new.txt": "" });
  expect(await describeHead(checkout)).toEqual({ commit, branch: null, uncommitted: true });
  repo.git("switch", "--orphan", "fresh");
  expect(await describeHead(checkout)).toEqual({ commit: null, branch: "fresh", uncommitted: true });
});

test("a tag and a file named HEAD do not hide the branch", async ({ repo }) => {
  const commit = repo.git("rev-parse", "HEAD");
  repo.git("update-ref", "refs/tags/HEAD", commit);
  repo.write({ HEAD: "" });
  expect(await describeHead(await findCheckout(repo.root))).toEqual({ commit, branch: "main", uncommitted: true });
});

test("planning and reading give the text of both sides, and write nothing", async ({ repo }) => {
  repo.commit({ "big.txt": "x".repeat(1_000_001), "logo.png": "\0old" });
  repo.write({
    "a.txt": "é\n",
    "b.txt": null,
    "big.txt": "small",
    "logo.png": "\0new",
    "new.txt": "",
    "src/c.txt": "c\n",
  });
  const before = filesOf(repo.path(".."));
  const { checkout, plan } = await planFor(repo);
  expect(await readChanges(checkout, plan)).toEqual([
    { path: "a.txt", status: "modified", before: "a\n", after: "é\n" },
    { path: "b.txt", status: "deleted", before: "b\n", after: null },
    { path: "big.txt", status: "modified", before: null, after: "small" },
    { path: "logo.png", status: "modified", before: null, after: null },
    { path: "new.txt", status: "added", before: null, after: "" },
  ]);
  await describeHead(checkout);
  expect(filesOf(repo.path(".."))).toEqual(before);
});

test("changes are listed in the middle of a merge", async ({ repo }) => {
  repo.git("switch", "--create", "other");
  repo.commit({ "a.txt": "other\n" });
  repo.git("switch", "main");
  const head = repo.commit({ "a.txt": "main\n" });
  repo.tryGit("merge", "other");
  expect(await listChanges(await findCheckout(repo.root), head)).toEqual([
    { path: "a.txt", status: "modified", before: "main\n", after: expect.stringContaining("<<<<<<<") },
  ]);
});

test("a search finds a fixed string in tracked and untracked files, but not ignored ones", async ({ repo }) => {
  const text = "--upload-pack=.*";
  repo.write({ "a.txt": text, "b.txt": "--upload-pack=x", "é/new.txt": text, ".gitignore": "built", built: text });
  const checkout = await findCheckout(repo.root);
  expect(await searchFiles(checkout, ["absent", text])).toEqual(["a.txt", "é/new.txt"]);
  expect(await searchFiles(checkout, ["absent"])).toEqual([]);
  expect(await searchFiles(checkout, [])).toEqual([]);
});

test("too many bytes or files are refused, with the culprit named", async ({ repo }) => {
  repo.write({ "dump.sql": "" });
  truncateSync(repo.path("dump.sql"), 501e6);
  expect((await refusal(planFor(repo))).problem).toMatch(/limit is 500 MB.*dump\.sql/);
  const paths = Array.from({ length: 20_000 }, (_, n) => `node_modules/${n}`);
  checkPathCount(paths);
  expect(() => checkPathCount(["a.txt", ...paths])).toThrow("node_modules holds 20,000 files");
});

test("specs cannot be pointed at the project's own checkout", () => {
  expect(() => new Repository(fileURLToPath(new URL(".", import.meta.url)))).toThrow("own checkout");
});
