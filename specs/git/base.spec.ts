import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { chooseBase } from "../../src/git/base.js";
import { findCheckout } from "../../src/git/checkout.js";
import { parseSince } from "../../src/git/since.js";
import { Repository } from "../support/repository.js";
import { refusal, runPrinted, test } from "./fixtures.js";

const choose = async (repo, options) => chooseBase(await findCheckout(repo.root), options);

function commitHoursAgo(repo, hours, ...parents) {
  const date = new Date(Date.now() - hours * 3_600_000).toISOString();
  const args = ["commit-tree", "-m", "Change", ...parents.flatMap((id) => ["-p", id]), "HEAD^{tree}"];
  const commit = repo.gitWith({ GIT_COMMITTER_DATE: date }, ...args);
  repo.git("reset", "--soft", commit);
  return commit;
}

test("the default is HEAD, and --base gives the merge base, not the tip", async ({ repo }) => {
  const fork = repo.git("rev-parse", "HEAD");
  repo.commit({ "a.txt": "main moved on\n" });
  repo.git("switch", "--create", "feature", fork);
  const head = repo.commit();
  expect(await choose(repo, {})).toEqual({ commit: head, label: "HEAD" });
  expect(await choose(repo, { base: "main" })).toEqual({ commit: fork, label: "merge base with main" });
});

test("a ref that is unknown, not a commit or shaped like an option is refused", async ({ repo }) => {
  for (const base of ["mian", "", "--all", "HEAD:a.txt", "@{upstream}", "^HEAD", "HEAD..HEAD"]) {
    expect((await refusal(choose(repo, { base }))).problem, base).toContain("names no commit");
  }
  repo.git("update-ref", "refs/remotes/origin/release", "HEAD");
  expect((await refusal(choose(repo, { base: "release" }))).fix).toBe("Use --base origin/release.");
});

test("an unborn HEAD, unrelated history, and both flags at once are refused", async ({ repo }) => {
  expect((await refusal(choose(repo, { base: "main", since: "yesterday" }))).fix).toBe("Give one of them.");
  repo.git("switch", "--orphan", "fresh");
  expect((await refusal(choose(repo, {}))).problem).toContain("no commit yet");
  repo.commit();
  expect((await refusal(choose(repo, { base: "main" }))).problem).toContain("no commit in common");
});

test("--since follows first parents only, and refuses a time before the first commit", async ({ repo }) => {
  const old = commitHoursAgo(repo, 72);
  const side = commitHoursAgo(repo, 30, old);
  commitHoursAgo(repo, 1, old, side);
  expect(await choose(repo, { since: "24 hours ago" })).toEqual({
    commit: old,
    label: "last commit before 24 hours ago",
  });
  expect((await refusal(choose(repo, { since: "1 week ago" }))).problem).toContain("no commit from before");
});

test("--since reads only what has one meaning", () => {
  const hoursAgo = (text) => Math.round((Date.now() / 1000 - parseSince(text)) / 3600);
  expect(["24 hours ago", "1.day.ago", " Yesterday ", "2 weeks"].map(hoursAgo)).toEqual([24, 24, 24, 336]);
  expect(parseSince("2025-01-31T18:00Z")).toBe(1_738_346_400);
  expect(parseSince("2025-01-31 19:00:00 +0100")).toBe(1_738_346_400);
  expect(parseSince("2025-01-31")).toBe(new Date(2025, 0, 31).getTime() / 1000);
  for (const text of ["24 huors ago", "24h", "24", "1.5 days ago", "", "01/02/2025", "2025-02-31", "2025-13-01"]) {
    expect(() => parseSince(text), text).toThrow("not a time");
  }
  expect(() => parseSince("2999-01-01")).toThrow("in the future");
});

for (const options of [{ base: "origin/release" }, { base: "HEAD~" }, { since: "24 hours ago" }]) {
  test(`a shallow clone says how to reach ${Object.values(options)}, and that works`, async ({ repo }) => {
    const old = commitHoursAgo(repo, 72);
    repo.git("branch", "release");
    commitHoursAgo(repo, 1, old);
    repo.git("clone", "--depth=1", pathToFileURL(repo.root).href, "../a shallow clone");
    const clone = new Repository(repo.path("../a shallow clone"));
    const { problem, fix } = await refusal(choose(clone, options));
    expect(problem).toContain("shallow");
    runPrinted(fix);
    expect((await choose(clone, options)).commit).toBe(old);
  });
}
