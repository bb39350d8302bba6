import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs, { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { tmpdir } from "node:os";
import { text } from "node:stream/consumers";
import { expect } from "@playwright/test";
import { lockCheckout } from "../../src/git/lock.js";
import { hasJournal, pop } from "../../src/git/pop.js";
import { compileChild } from "../support/child-script.js";
import { NO_CERTIFICATES } from "../support/cli.js";
import { fingerprint, Repository } from "../support/repository.js";
import { planFor, refusal, roundTrip, setAside, START, test } from "./fixtures.js";

const child = (name) => compileChild(new URL(`children/${name}.js`, import.meta.url));

/** One of each kind of step: modified, added, deleted with its folder, and a folder in place of a file. */
function makeWork(repo) {
  repo.write({ "a.txt": "mine\n", "new.txt": "new\n", src: null, "b.txt": null, "b.txt/inner.txt": "inner\n" });
  repo.chmod("a.txt", 0o600);
}

/** Kills a swap before its first write, then before its second, and so on, and recovers each time. */
async function killAtEveryWrite(repo, calls) {
  const before = fingerprint(repo.root);
  const { checkout, plan, places } = await planFor(repo);
  const swapper = child("swap-and-die");
  let midSwap = 0;
  for (let fatalWrite = 1; ; fatalWrite++) {
    const job = JSON.stringify({ checkout, plan, fatalWrite, calls });
    const { status, signal, stderr } = spawnSync(process.execPath, [swapper, job], {
      encoding: "utf8",
      env: { ...process.env, ...NO_CERTIFICATES },
    });
    expect(signal ?? status, stderr).toBe(status === 0 ? 0 : "SIGKILL");

    const lock = await lockCheckout(checkout);
    const { restored, disturbances } = await pop(checkout);
    await lock.release();
    const state = { disturbances, leftovers: existsSync(places.swap), ...fingerprint(repo.root) };
    expect(state, `killed before write ${fatalWrite}`).toEqual({ disturbances: [], leftovers: false, ...before });
    if (restored > 0) midSwap++;
    if (status === 0) return { kills: fatalWrite - 1, midSwap };
  }
}

test("kill -9 at every step of stash and pop is recovered exactly", async ({ repo }) => {
  test.slow();
  makeWork(repo);
  const calls = ["renameSync", "mkdirSync", "rmdirSync", "unlinkSync", "writeFileSync", "copyFileSync"];
  const { kills, midSwap } = await killAtEveryWrite(repo, calls);
  expect(kills).toBeGreaterThan(25);
  expect(midSwap).toBeGreaterThan(10);
});

test.describe("a worktree on another file system", () => {
  const OTHER = "/dev/shm";
  test.skip(!existsSync(OTHER) || statSync(OTHER).dev === statSync(tmpdir()).dev, "There is no second file system.");

  const elsewhere = test.extend({
    async linked({ repo }, use) {
      const folder = mkdtempSync(`${OTHER}/mb-visual-check-`);
      repo.git("worktree", "add", `${folder}/linked`);
      const linked = new Repository(`${folder}/linked`);
      await use(linked);
      linked.remove();
    },
  });

  elsewhere("comes back with its bytes, modes and links", async ({ linked }) => {
    makeWork(linked);
    linked.link("b.txt/link", "nowhere");
    linked.chmod("b.txt", 0o700);
    await roundTrip(linked, { ...START, "new.txt": null });
  });

  elsewhere("survives kill -9 between a copy and the removal of its source", async ({ linked }) => {
    test.slow();
    linked.write({ "b.txt": null, "b.txt/inner.txt": "inner\n" });
    const { kills, midSwap } = await killAtEveryWrite(linked, ["renameSync", "unlinkSync"]);
    expect(kills).toBeGreaterThan(15);
    expect(midSwap).toBeGreaterThan(5);
  });
});

test("Ctrl-C to the whole process group, at every git command, breaks nothing", async ({ repo }) => {
  makeWork(repo);
  const before = fingerprint(repo.root);
  const { checkout, plan } = await planFor(repo);
  const run = spawn(process.execPath, [child("swap-under-ctrl-c"), JSON.stringify({ checkout, plan })], {
    detached: true,
  });
  const [[status], stdout, stderr] = await Promise.all([once(run, "close"), text(run.stdout), text(run.stderr)]);
  expect(status, stderr).toBe(0);
  const { result, ended } = JSON.parse(stdout);
  expect(result).toEqual({ restored: 4, disturbances: [] });
  expect(ended.length).toBeGreaterThan(0);
  expect(ended.filter((command) => /stash (store|drop)/.test(command))).toEqual([]);
  expect(fingerprint(repo.root)).toEqual(before);
});

test("a real disk that is full before or during the swap loses nothing", async ({ repo }) => {
  const [disk, results] = [repo.path("../disk"), repo.path("../results")];
  for (const folder of [disk, results]) mkdirSync(folder);
  // The mount lives in a namespace of the child's own, and ends with it.
  const script = 'mount -t tmpfs -o size=2m tmpfs "$0" && exec "$@"';
  const withDisk = (...command) =>
    spawnSync("unshare", ["--map-root-user", "--mount", "sh", "-c", script, disk, ...command], { encoding: "utf8" });
  test.skip(withDisk("true").status !== 0, "This system does not let a process mount a tmpfs of its own.");

  repo.write({ "a.txt": "older\n" });
  repo.git("stash");
  makeWork(repo);
  const before = fingerprint(repo.root);
  const job = JSON.stringify({ source: repo.root, disk, results });
  const { status, stdout, stderr } = withDisk(process.execPath, child("swap-on-full-disk"), job);
  expect(status, stderr).toBe(0);
  const outcomes = JSON.parse(stdout);
  expect(outcomes.length).toBeGreaterThan(3);
  for (const { failure } of outcomes.slice(0, -1)) expect(failure).toMatch(/^UserError: Could not set your work aside/);
  for (const { disturbances, copy } of outcomes) {
    expect({ disturbances, ...fingerprint(copy) }).toEqual({ disturbances: [], ...before });
  }
});

test("a file that cannot be put back holds up no other, and waits for the next recovery", async ({ repo }) => {
  repo.write({ "a.txt": "mine\n", "b.txt": "mine\n" });
  const { before, checkout, places } = await setAside(repo);
  const { renameSync } = fs;
  fs.renameSync = (from, to) => {
    if (String(to).endsWith("b.txt")) throw Object.assign(new Error("ENOSPC: no space left"), { code: "ENOSPC" });
    renameSync(from, to);
  };
  syncBuiltinESMExports();
  const error = await refusal(pop(checkout)).finally(() => {
    fs.renameSync = renameSync;
    syncBuiltinESMExports();
  });
  expect(error.message).toContain(places.originals);
  expect([repo.read("a.txt"), repo.read("b.txt"), await hasJournal(checkout)]).toEqual(["mine\n", "b\n", true]);
  expect(await pop(checkout)).toEqual({ restored: 1, disturbances: [] });
  expect(fingerprint(repo.root)).toEqual(before);
});

test("a file that our output is redirected to is not taken for an edit", async ({ repo }) => {
  makeWork(repo);
  const { checkout, plan } = await planFor(repo);
  const log = fs.openSync(repo.path("run.log"), "w");
  const job = JSON.stringify({ checkout, plan, calls: [] });
  const { status } = spawnSync(process.execPath, [child("swap-and-die"), job], { stdio: ["ignore", log, log] });
  fs.closeSync(log);
  expect(status, repo.read("run.log")).toBe(0);
});

test("a held index.lock is no obstacle, and is not removed", async ({ repo }) => {
  repo.write({ "a.txt": "mine\n", ".git/index.lock": "" });
  await roundTrip(repo, START);
  expect(repo.has(".git/index.lock")).toBe(true);
});

test("a locked stash list stops the stash before any file moves", async ({ repo }) => {
  repo.write({ "a.txt": "mine\n", ".git/refs/stash.lock": "" });
  const before = fingerprint(repo.root);
  await refusal(setAside(repo));
  expect(await pop((await planFor(repo)).checkout)).toEqual({ restored: 0, disturbances: [] });
  expect(fingerprint(repo.root)).toEqual(before);
});

test("a locked stash list does not keep the files from coming back, and later work is left alone", async ({ repo }) => {
  repo.write({ "a.txt": "mine\n", "b.txt": null });
  const { checkout } = await setAside(repo);
  repo.write({ ".git/refs/stash.lock": "" });
  expect(await pop(checkout)).toEqual({ restored: 2, disturbances: [expect.stringContaining("Your files are back")] });
  rmSync(repo.path(".git/refs/stash.lock"));
  repo.write({ "b.txt": "written later\n" });
  expect(await pop(checkout)).toEqual({ restored: 0, disturbances: [] });
  expect([repo.read("a.txt"), repo.read("b.txt"), repo.git("stash", "list")]).toEqual([
    "mine\n",
    "written later\n",
    "",
  ]);
});
