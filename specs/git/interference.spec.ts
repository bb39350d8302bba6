import childProcess from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { expect } from "@playwright/test";
import { hasJournal, pop } from "../../src/git/pop.js";
import { stash } from "../../src/git/stash.js";
import { filesOf, fingerprint, Repository } from "../support/repository.js";
import { planFor, refusal, runPrinted, setAside, START, test } from "./fixtures.js";

const WORK = { "a.txt": "mine\n", "b.txt": null, "src/new.txt": "new\n" };

const keptText = (message) => readFileSync(/kept at (.*?)\.( To compare|$)/.exec(message)[1], "utf8");

/** Sets WORK aside, lets someone act, pops, and checks that the files are back. */
async function disturb(repo, act, options = {}) {
  repo.write(WORK);
  const { before, checkout, places } = await setAside(repo, options);
  act(places);
  const { disturbances } = await pop(checkout);
  expect(filesOf(repo.root)).toEqual(before.files);
  expect(await hasJournal(checkout)).toBe(false);
  return disturbances;
}

test.describe("between the plan and the stash", () => {
  for (const [name, act, says] of [
    ["an edit to a changed file", (repo) => repo.write({ "a.txt": "mien\n" }), "a.txt changed"],
    ["an edit to a clean file", (repo) => repo.write({ "src/c.txt": "edit\n" }), "src/c.txt changed"],
    ["a commit", (repo) => repo.commit(), "HEAD moved"],
    ["a branch switch", (repo) => repo.git("switch", "--create", "other"), "branch was switched"],
  ]) {
    test(`${name} is refused`, async ({ repo }) => {
      repo.write(WORK);
      const { checkout, plan } = await planFor(repo);
      act(repo);
      const before = fingerprint(repo.root);
      expect((await refusal(stash(checkout, plan))).problem).toContain(says);
      expect(await pop(checkout)).toEqual({ restored: 0, disturbances: [] });
      expect(fingerprint(repo.root)).toEqual(before);
    });
  }

  test("saving the same text again, and our own new output, are not edits", async ({ repo }) => {
    repo.write(WORK);
    const { checkout, plan } = await planFor(repo, { leave: [repo.path("out")] });
    repo.write({ ...WORK, "out/after.png": "png" });
    await stash(checkout, plan);
    expect(repo.read("a.txt")).toBe("a\n");
  });
});

test.describe("while the work is set aside", () => {
  test("an edit to a modified, deleted or new file is kept beside the original", async ({ repo }) => {
    const edits = { "a.txt": "edit a\n", "b.txt": "edit b\n", "src/new.txt": "edit new\n" };
    const disturbances = await disturb(repo, () => repo.write(edits));
    expect(disturbances.map(keptText)).toEqual(Object.values(edits));
    expect(runPrinted(disturbances[0], { status: 1 })).toContain("-mine\n+edit a\n");
    expect(repo.git("stash", "list")).toBe("");
  });

  test("a printed command treats a hostile file name as a name", async ({ repo }) => {
    const name = "-$(exit 3)`x`'\n\u001b[31m*.txt";
    repo.write({ [name]: "mine\n" });
    const [message] = await disturb(repo, () => repo.write({ [name]: "edit\n" }));
    expect(message).not.toContain("\u001b");
    expect(runPrinted(message, { status: 1 })).toContain("-mine\n+edit\n");
  });

  test("many edits are counted, not all listed", async ({ repo }) => {
    const all = (text) => Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`${n}.txt`, text]));
    repo.write(all("mine\n"));
    const disturbances = await disturb(repo, () => repo.write(all("edit\n")));
    expect(disturbances.slice(10)).toEqual([expect.stringContaining("2 more files")]);
  });

  test("a folder in place of our file, and a link in place of its parent, are kept", async ({ repo }) => {
    repo.write({ "src/c.txt": null, "../outside/c.txt": "c\n" });
    const disturbances = await disturb(repo, () => {
      repo.write({ "a.txt": null, "a.txt/inner": "inner\n" });
      repo.link("src", repo.path("../outside"));
    });
    expect(disturbances).toHaveLength(2);
    expect(keptText(disturbances[0])).toBe("inner\n");
    expect(Object.keys(filesOf(repo.path("../outside")))).toEqual(["c.txt"]);
  });

  test("a deleted base file is reported", async ({ repo }) => {
    expect(await disturb(repo, () => repo.write({ "a.txt": null }))).toEqual([expect.stringContaining("deleted")]);
  });

  test("git clean and git gc take nothing", async ({ repo }) => {
    repo.write({ "feature/deep/new.txt": "new\n" });
    const act = () => {
      repo.git("clean", "-fdx");
      repo.git("gc", "--prune=now");
    };
    expect(await disturb(repo, act)).toEqual([]);
  });

  test("an unrelated file, edited and staged, is left alone, as is a new file in a folder of the base's", async ({
    repo,
  }) => {
    repo.write({ "a.txt": "mine\n", src: null });
    const { checkout } = await setAside(repo);
    repo.write({ "b.txt": "unrelated\n", "src/theirs.txt": "theirs\n" });
    repo.git("add", "b.txt");
    expect((await pop(checkout)).disturbances).toEqual([]);
    expect(repo.git("status", "--short")).toBe(" M a.txt\nM  b.txt\n D src/c.txt\n?? src/theirs.txt");
  });

  test("a commit that undoes committed work is reported", async ({ repo }) => {
    repo.commit({ "a.txt": "committed\n" });
    const disturbances = await disturb(repo, () => repo.git("commit", "-am", "Oops"), { base: "HEAD~" });
    expect(disturbances).toEqual([expect.stringContaining("HEAD moved")]);
    expect(runPrinted(disturbances[0])).toContain("a.txt");
    expect(repo.git("stash", "list")).toBe("");
  });

  test("a staged version that git add overwrote can be had back", async ({ repo }) => {
    repo.write({ "a.txt": "staged only\n" });
    repo.git("add", "a.txt");
    const disturbances = await disturb(repo, () => repo.git("add", "--all"));
    expect(disturbances).toEqual([expect.stringContaining("stash entry is kept")]);
    repo.git("gc", "--prune=now");
    runPrinted(disturbances[0]);
    expect([repo.git("show", ":a.txt"), repo.read("a.txt")]).toEqual(["staged only", "mine\n"]);
  });

  for (const start of ["main", "a detached HEAD"]) {
    test(`after a switch away from ${start}, the printed command returns with the work`, async ({ repo }) => {
      repo.git("switch", "--create", "other");
      repo.commit({ "a.txt": "other\n", "b.txt": "other\n", "src/new.txt": "other\n", "src/c.txt": "other\n" });
      repo.git("switch", start === "main" ? "--no-detach" : "--detach", "main");
      repo.write(WORK);
      const { before, checkout } = await setAside(repo);
      repo.git("switch", "other");
      const { disturbances } = await pop(checkout);
      expect(disturbances.slice(0, -1).map(keptText)).toEqual(["other\n", "other\n", "other\n"]);
      runPrinted(disturbances.at(-1));
      expect(fingerprint(repo.root)).toMatchObject({ head: before.head, refs: before.refs, stashes: "" });
      expect(filesOf(repo.root)).toEqual(before.files);
      expect(repo.git("diff", "--cached")).toBe("");
    });
  }

  test("another stash is reported and stays; only ours is dropped", async ({ repo }) => {
    const disturbances = await disturb(repo, () => {
      repo.write({ "src/c.txt": "theirs\n" });
      repo.git("stash", "push", "--message", "theirs");
    });
    expect(disturbances).toEqual([expect.stringContaining("Another stash")]);
    expect(runPrinted(disturbances[0])).toContain("+theirs");
    expect(repo.git("stash", "list")).toBe("stash@{0}: On main: theirs");
  });

  test("a stash from another worktree, pushed just as we drop ours, is not dropped", async ({ repo }) => {
    repo.git("worktree", "add", "../linked");
    const linked = new Repository(repo.path("../linked"));
    const push = (message) => {
      linked.write({ "a.txt": message });
      linked.git("stash", "push", "--message", message);
    };
    const { spawn } = childProcess;
    const setSpawn = (replacement) => {
      childProcess.spawn = replacement;
      syncBuiltinESMExports();
    };
    const act = () => {
      push("early");
      setSpawn((command, args, options) => {
        if (args.includes("drop")) {
          setSpawn(spawn);
          push("late");
        }
        return spawn(command, args, options);
      });
    };
    expect(await disturb(repo, act).finally(() => setSpawn(spawn))).toEqual([]);
    expect(repo.git("stash", "list", "--format=%gs").split("\n").sort()).toEqual([
      "On linked: early",
      "On linked: late",
    ]);
  });

  test("our entry popped by hand spoils the run, and loses nothing", async ({ repo }) => {
    expect(await disturb(repo, () => repo.git("stash", "pop"))).toEqual([expect.stringContaining("brought back")]);
  });

  test("our entry dropped by hand costs no other entry", async ({ repo }) => {
    repo.write({ "a.txt": "older\n" });
    repo.git("stash", "push", "--message", "older");
    const act = () => {
      repo.git("stash", "drop");
      repo.git("gc", "--prune=now");
    };
    expect(await disturb(repo, act)).toEqual([]);
    expect(repo.git("stash", "list")).toBe("stash@{0}: On main: older");
  });

  for (const [kind, path] of [
    ["modified", "a.txt"],
    ["new", "src/new.txt"],
  ]) {
    test(`if the original of a ${kind} file is removed from our folder, the entry stays`, async ({ repo }) => {
      repo.write({ [path]: "mine\n" });
      const { checkout, places } = await setAside(repo);
      rmSync(`${places.originals}/${path}`);
      expect((await pop(checkout)).disturbances).toEqual([expect.stringContaining("holds your uncommitted work")]);
      repo.git("stash", "pop");
      expect(repo.read(path)).toBe("mine\n");
    });
  }

  test("removing a worktree does not remove its work", async ({ repo }) => {
    repo.git("worktree", "add", "../linked");
    const linked = new Repository(repo.path("../linked"));
    linked.write(WORK);
    const { places } = await setAside(linked);
    expect(linked.read("a.txt")).toBe(START["a.txt"]);
    repo.git("worktree", "remove", "../linked");
    expect(readFileSync(`${places.originals}/a.txt`, "utf8")).toBe("mine\n");
  });
});
