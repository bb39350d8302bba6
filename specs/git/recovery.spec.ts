import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { findCheckout } from "../../src/git/checkout.js";
import { hasJournal, pop } from "../../src/git/pop.js";
import { stash } from "../../src/git/stash.js";
import { filesOf, fingerprint, GIT_ENVIRONMENT } from "../support/repository.js";
import { refusal, setAside, test } from "./fixtures.js";

const WORK = { "a.txt": "mine\n", "b.txt": null, "src/new.txt": "new\n" };
const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const edit = (file, change) => writeFileSync(file, change(readFileSync(file, "utf8")));

test("pop can be repeated, and a second stash waits for it", async ({ repo }) => {
  repo.write(WORK);
  const { before, checkout, plan, places } = await setAside(repo);
  expect(statSync(places.swap).mode & 0o077).toBe(0);
  expect(await hasJournal(checkout)).toBe(true);
  expect((await refusal(stash(checkout, plan))).fix).toContain("mb-visual-check recover");
  expect(await pop(checkout)).toEqual({ restored: 3, disturbances: [] });
  expect(await pop(checkout)).toEqual({ restored: 0, disturbances: [] });
  expect(await hasJournal(checkout)).toBe(false);
  expect(fingerprint(repo.root)).toEqual(before);
});

test("after a dead run's entry was popped by hand, recovery quietly restores the modes", async ({ repo }) => {
  repo.write(WORK);
  repo.chmod("a.txt", 0o600);
  const { before, checkout, places } = await setAside(repo);
  edit(places.journal, (text) => text.replace(/"pid": \d+/, '"pid": 0'));
  repo.git("stash", "pop");
  expect((await pop(checkout)).disturbances).toEqual([]);
  expect(filesOf(repo.root)).toEqual(before.files);
});

test("a swap left by journal format 1 is still recovered", async ({ repo }) => {
  const date = "2026-01-01T00:00:00Z";
  const dates = { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
  repo.git("reset", "--soft", repo.gitWith(dates, "commit-tree", "-m", "Start", "HEAD^{tree}"));
  repo.write({
    ".git/mb-visual-check/swap/journal.json": read("journal-v1.json"),
    ".git/mb-visual-check/swap/original/a.txt": "mine\n",
    ".git/mb-visual-check/swap/original/new.txt": "new\n",
  });
  expect(await pop(await findCheckout(repo.root))).toEqual({ restored: 3, disturbances: [] });
  expect([repo.read("a.txt"), repo.read("new.txt"), repo.has("src")]).toEqual(["mine\n", "new\n", false]);
});

test("a journal that is damaged, newer or gone gives a clear error and deletes nothing", async ({ repo }) => {
  repo.write(WORK);
  const { checkout, places } = await setAside(repo);
  const intact = readFileSync(places.journal, "utf8");
  for (const [text, says] of [
    [intact.slice(0, 100), "is damaged"],
    [intact.replace('"a.txt"', '"../a.txt"'), 'damaged at "steps.0.path"'],
    [intact.replace('"a.txt"', '".git/config"'), 'damaged at "steps.0.path"'],
    [intact.replace('"formatVersion": 1', '"formatVersion": 2'), "newer mb-visual-check"],
    [null, "no journal accounts for"],
  ]) {
    if (text) writeFileSync(places.journal, text);
    else rmSync(places.journal);
    const before = [fingerprint(repo.root), filesOf(places.swap)];
    const { problem, fix } = await refusal(pop(checkout));
    expect(problem).toContain(says);
    expect(fix).toContain(places.originals);
    expect(await hasJournal(checkout)).toBe(true);
    expect([fingerprint(repo.root), filesOf(places.swap)]).toEqual(before);
  }
});

test("the manual's steps for recovery by hand work", async ({ repo }) => {
  repo.write({ ...WORK, "b.txt": "mine\n" });
  repo.chmod("a.txt", 0o600);
  const { before, checkout } = await setAside(repo);
  const [, script] = /## By hand[^]*?```sh\n([^]*?)```/.exec(read("../../docs/safety.md"));
  execFileSync("bash", ["-ec", script], { cwd: repo.root, env: GIT_ENVIRONMENT });
  expect(filesOf(repo.root)).toEqual(before.files);
  expect(await hasJournal(checkout)).toBe(false);
});
