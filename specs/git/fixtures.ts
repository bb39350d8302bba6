import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { findCheckout } from "../../src/git/checkout.js";
import { placesOf } from "../../src/git/journal.js";
import { planSwap } from "../../src/git/plan.js";
import { pop } from "../../src/git/pop.js";
import { stash } from "../../src/git/stash.js";
import { fingerprint, GIT_ENVIRONMENT, makeRepository, type Repository } from "../support/repository.js";

export const START = { "a.txt": "a\n", "b.txt": "b\n", "src/c.txt": "c\n" };

export const test = base.extend<{ repo: Repository }>({
  async repo({}, use) {
    // The name tries the quoting of every command that is run or printed.
    const repo = makeRepository(START, { name: "it's a $repo" });
    await use(repo);
    repo.remove();
  },
});

export async function planFor(repo, { base = "HEAD", leave = [] } = {}) {
  // Hundreds of swaps add up, so git is asked only where the answer is not plain.
  const gitDir = repo.path(".git");
  const checkout = repo.has(".git/HEAD")
    ? { root: repo.root, gitDir, commonDir: gitDir }
    : await findCheckout(repo.root);
  return { checkout, places: placesOf(checkout), plan: await planSwap(checkout, base, leave) };
}

/** Leaves the repository showing the base. */
export async function setAside(repo, options = {}) {
  const before = fingerprint(repo.root);
  const planned = await planFor(repo, options);
  await stash(planned.checkout, planned.plan);
  return { before, ...planned };
}

/** Stashes, checks that paths show the given text (null: absent), pops, and checks that all is exactly as it was. */
export async function roundTrip(repo, shows, { during = () => {}, ...options } = {}) {
  const { before, checkout, plan, places } = await setAside(repo, options);
  expect(Object.fromEntries(Object.keys(shows).map((path) => [path, repo.has(path) ? repo.read(path) : null]))).toEqual(
    shows,
  );
  await during();
  expect((await pop(checkout)).disturbances).toEqual([]);
  expect(fingerprint(repo.root)).toEqual(before);
  expect(existsSync(places.swap)).toBe(false);
  return plan;
}

/** Pastes the command of a message into a shell, in an unrelated folder. */
export function runPrinted(message, { status = 0 } = {}) {
  const commands = message.split("\n").filter((line) => line.startsWith("  "));
  expect(commands).toHaveLength(1);
  const result = spawnSync("bash", ["-c", commands[0]], { cwd: "/", env: GIT_ENVIRONMENT, encoding: "utf8" });
  expect(result.status, result.stderr).toBe(status);
  return result.stdout;
}

/** The UserError that a promise rejects with. */
export async function refusal(promise) {
  const error = await promise.then(
    () => undefined,
    (reason) => reason,
  );
  expect(error?.name, error?.stack).toBe("UserError");
  return error;
}
