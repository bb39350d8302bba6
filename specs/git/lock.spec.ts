import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, renameSync } from "node:fs";
import { expect } from "@playwright/test";
import { findCheckout } from "../../src/git/checkout.js";
import { lockCheckout } from "../../src/git/lock.js";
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

test("of runs that start together, no two get the lock", async ({ repo }) => {
  const checkout = await findCheckout(repo.root);
  const results = await Promise.allSettled(Array.from({ length: 4 }, () => lockCheckout(checkout)));
  const winners = results.filter(({ status }) => status === "fulfilled");
  expect(winners.length).toBeLessThanOrEqual(1);
  expect(claims(repo)).toHaveLength(winners.length);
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
  const holder = `const { lockCheckout } = await import(process.argv[1]);
    await lockCheckout(JSON.parse(process.argv[2]));
    console.log(String(process.pid));
    setTimeout(() => {}, 120_000);`;
  const lockModule = new URL("../../dist/git/lock.js", import.meta.url).href;
  const node = [process.execPath, "--input-type=module", "-e", holder, lockModule, JSON.stringify(checkout)];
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
