import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, renameSync } from "node:fs";
import { expect } from "@playwright/test";
import { findCheckout } from "../../src/git/checkout.js";
import { lockCheckout } from "../../src/git/lock.js";
import { compileChild } from "../support/child-script.js";
import { refusal, test } from "./fixtures.js";

const claims = (repo) => readdirSync(repo.path(".git")).filter((name) => name.endsWith(".lock"));

test("a second run is refused until the first lets go, but another worktree is free", async ({ repo }) => {
  repo.git("worktree", "add", "../linked");
  const checkout = await findCheckout(repo.root);
  const first = await lockCheckout(checkout);
  expect((await refusal(lockCheckout(checkout))).problem).toContain(`process ${process.pid}`);
  await lockCheckout(await findCheckout(repo.path("../linked")));
  await first.release();
  await (await lockCheckout(checkout)).release();
  expect(claims(repo)).toEqual([]);
});

test("of runs that start together, exactly one gets the lock", async ({ repo }) => {
  const checkout = await findCheckout(repo.root);
  const results = await Promise.allSettled(Array.from({ length: 4 }, () => lockCheckout(checkout)));
  const refusals = results.filter(({ status }) => status === "rejected").map(({ reason }) => reason.problem);
  expect(refusals).toEqual(Array(3).fill(expect.stringContaining("Another mb-visual-check")));
  expect(claims(repo)).toHaveLength(1);
});

test("a dead run's lock is no obstacle when another process has its id", async ({ repo }) => {
  const checkout = await findCheckout(repo.root);
  await lockCheckout(checkout);
  const [claim] = claims(repo);
  renameSync(repo.path(`.git/${claim}`), repo.path(`.git/${claim.replace(process.pid, process.ppid)}`));
  await (await lockCheckout(checkout)).release();
  expect(claims(repo)).toEqual([]);
});

test("a live run in another process is refused, and its zombie is no obstacle", async ({ repo }) => {
  test.skip(process.platform !== "linux", "The zombie is found through /proc.");
  const checkout = await findCheckout(repo.root);
  const holder = compileChild(new URL("children/hold-lock.js", import.meta.url));
  const node = [process.execPath, holder, JSON.stringify(checkout)];
  // `sleep` takes the shell's place as the parent, and never collects the child.
  const parent = spawn("sh", ["-c", '"$@" & exec sleep 120', "sh", ...node], { detached: true });
  try {
    const pid = Number(String((await once(parent.stdout, "data"))[0]));
    expect((await refusal(lockCheckout(checkout))).problem).toContain(`process ${pid}`);
    process.kill(pid, "SIGKILL");
    await expect.poll(() => readFileSync(`/proc/${pid}/stat`, "utf8")).toContain(") Z ");
    await (await lockCheckout(checkout)).release();
    expect(claims(repo)).toEqual([]);
  } finally {
    process.kill(-parent.pid, "SIGKILL");
  }
});
