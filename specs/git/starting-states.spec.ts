import { execFileSync } from "node:child_process";
import { existsSync, linkSync, mkdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { pop } from "../../src/git/pop.js";
import { fingerprint, makeRepository, Repository } from "../support/repository.js";
import { planFor, refusal, roundTrip, setAside, START, test } from "./fixtures.js";

function nestRepository(repo, path) {
  repo.write({ [`${path}/inner.txt`]: "inner\n" });
  const nested = new Repository(repo.path(path));
  nested.git("init", "--quiet", "--template=");
  nested.commit();
  return nested;
}

test.describe("the index", () => {
  test("a clean tree does not pop the user's older stash", async ({ repo }) => {
    repo.write({ "a.txt": "older\n" });
    repo.git("stash");
    expect((await roundTrip(repo, START)).changes).toEqual([]);
  });

  test("an older stash outlives ours, which says how to recover", async ({ repo }) => {
    repo.write({ "a.txt": "older\n" });
    repo.git("stash");
    repo.write({ "a.txt": "mine\n" });
    const during = () =>
      expect(repo.git("stash", "list")).toMatch(/^stash@\{0}.*mb-visual-check recover.*\nstash@\{1}/);
    await roundTrip(repo, START, { during });
  });

  test("partly staged, staged only, renamed, added then deleted, rm --cached and intent-to-add", async ({ repo }) => {
    repo.commit({ "cached.txt": "cached\n" });
    repo.write({ "a.txt": "staged\n", "b.txt": "staged only\n", "gone.txt": "gone\n" });
    repo.git("add", "--all");
    repo.git("mv", "src/c.txt", "src/d.txt");
    repo.git("rm", "--cached", "cached.txt");
    repo.write({ "a.txt": "more\n", "b.txt": "b\n", "gone.txt": null, "intent.txt": "intent\n" });
    repo.git("add", "--intent-to-add", "intent.txt");
    const shows = { ...START, "cached.txt": "cached\n", "src/d.txt": null, "gone.txt": null, "intent.txt": null };
    expect((await roundTrip(repo, shows)).changes).toEqual([
      { path: "a.txt", status: "modified" },
      { path: "intent.txt", status: "added" },
      { path: "src/c.txt", status: "deleted" },
      { path: "src/d.txt", status: "added" },
    ]);
  });

  for (const flag of ["--assume-unchanged", "--skip-worktree"]) {
    test(`an edited ${flag} file stays, with a warning; an unedited one gets none`, async ({ repo }) => {
      repo.write({ "a.txt": "staged\n" });
      repo.git("add", "a.txt");
      repo.git("update-index", flag, "a.txt", "b.txt");
      repo.write({ "a.txt": "local\n", "new.txt": "new\n" });
      const { warnings } = await roundTrip(repo, { "a.txt": "local\n", "new.txt": null });
      expect(warnings).toEqual([expect.stringMatching(/skip-worktree.*not compared: a\.txt\.$/)]);
    });
  }

  test("a sparse checkout gains no files", async ({ repo }) => {
    repo.commit({ "src/c.txt": "later\n" });
    repo.git("sparse-checkout", "set", "--sparse-index", "elsewhere");
    repo.write({ "a.txt": "mine\n" });
    const { warnings } = await roundTrip(repo, { "a.txt": "a\n", src: null }, { base: "HEAD~" });
    expect(warnings).toEqual([]);
  });

  test("a split index stays readable", async ({ repo }) => {
    repo.git("config", "core.splitIndex", "true");
    repo.git("config", "splitIndex.sharedIndexExpire", "now");
    repo.git("update-index", "--split-index");
    repo.write({ "a.txt": "mine\n" });
    await roundTrip(repo, START);
    expect(repo.git("status", "--short")).toBe(" M a.txt");
  });
});

test.describe("ignore rules", () => {
  test("uncommitted rules keep protecting .env from git clean", async ({ repo }) => {
    repo.write({
      ".gitignore": ".env\n",
      ".env": "secret",
      "src/.gitignore": "gen\n",
      "src/gen": "x",
      "a.txt": "mine",
    });
    const during = () => expect(repo.git("clean", "-nd")).not.toMatch(/env|gen/);
    await roundTrip(repo, { ".env": "secret", "src/gen": "x", "a.txt": "a\n" }, { during });
  });

  test("a file whose rule was removed counts as new", async ({ repo }) => {
    repo.commit({ ".gitignore": "gen\n", gen: "generated" });
    repo.write({ ".gitignore": "" });
    await roundTrip(repo, { gen: null });
  });

  test("an ignored file at a path that the base tracks comes back, and enters no stash", async ({ repo }) => {
    repo.commit({ "a.txt": null, ".gitignore": "a.txt\n" });
    repo.write({ "a.txt": "secret\n" });
    await roundTrip(repo, START, { base: "HEAD~", during: () => expect(repo.git("stash", "list")).toBe("") });
  });

  test("an ignored file where the base has a folder comes back", async ({ repo }) => {
    repo.commit({ src: null, ".gitignore": "src\n" });
    repo.write({ src: "secret\n" });
    await roundTrip(repo, START, { base: "HEAD~" });
  });
});

test.describe("other repositories", () => {
  for (const path of ["vendor", "a.txt"]) {
    test(`a nested repository at ${path} stays, with a warning`, async ({ repo }) => {
      repo.write({ [path]: null, "b.txt": "mine\n" });
      nestRepository(repo, path);
      const { warnings } = await roundTrip(repo, { [`${path}/inner.txt`]: "inner\n", "b.txt": "b\n" });
      expect(warnings).toEqual([expect.stringMatching(new RegExp(`^Nested repositories.*: ${path}`))]);
    });
  }

  test("a dirty submodule stays, even with submodule.recurse", async ({ repo }) => {
    const nested = nestRepository(repo, "sub");
    repo.commit({ ".gitmodules": '[submodule "sub"]\npath = sub\nurl = ./sub\n' });
    repo.git("config", "submodule.recurse", "true");
    nested.write({ "inner.txt": "dirty\n" });
    expect((await planFor(repo)).plan.changes).toEqual([]);
    repo.write({ "a.txt": "mine\n" });
    const { warnings } = await roundTrip(repo, { "sub/inner.txt": "dirty\n", "a.txt": "a\n" });
    expect(warnings).toEqual([expect.stringMatching(/^Submodules.*: sub/)]);
  });

  test("two worktrees swap at once, and each gets its own work back", async ({ repo }) => {
    repo.git("worktree", "add", "../linked");
    const linked = new Repository(repo.path("../linked"));
    repo.write({ "a.txt": "main\n" });
    linked.write({ "a.txt": "linked\n" });
    const before = fingerprint(linked.root);
    const first = await setAside(repo);
    const second = await setAside(linked);
    expect([repo.read("a.txt"), linked.read("a.txt")]).toEqual(["a\n", "a\n"]);
    for (const { checkout } of [first, second]) expect(await pop(checkout)).toEqual({ restored: 1, disturbances: [] });
    expect([fingerprint(repo.root), fingerprint(linked.root)]).toEqual([first.before, before]);
  });

  test("a SHA-256 repository", async () => {
    const repo = makeRepository(START, { init: ["--object-format=sha256"] });
    try {
      repo.write({ "a.txt": "mine\n", "b.txt": null, "new.txt": "new\n" });
      await roundTrip(repo, { ...START, "new.txt": null });
    } finally {
      repo.remove();
    }
  });
});

test.describe("operations in progress", () => {
  for (const [operation, target] of [
    ["merge", "other"],
    ["rebase", "other"],
    ["cherry-pick", "other"],
    ["revert", "HEAD~"],
  ]) {
    test(`a ${operation} is refused, with its conflicts open or resolved`, async ({ repo }) => {
      repo.git("switch", "--create", "other");
      repo.commit({ "a.txt": "other\n" });
      repo.git("switch", "main");
      repo.commit({ "a.txt": "one\n" });
      repo.commit({ "a.txt": "two\n" });
      expect(repo.tryGit(operation, target)).toBe(1);
      expect((await refusal(planFor(repo))).problem).toContain(`A ${operation} is in progress`);
      repo.write({ "a.txt": "resolved\n" });
      repo.git("add", "a.txt");
      const before = fingerprint(repo.root);
      expect((await refusal(planFor(repo))).problem).toContain(`A ${operation} is in progress`);
      expect(fingerprint(repo.root)).toEqual(before);
    });
  }

  test("conflicts left by a stash pop are refused", async ({ repo }) => {
    repo.write({ "a.txt": "stashed\n" });
    repo.git("stash");
    repo.commit({ "a.txt": "committed\n" });
    repo.tryGit("stash", "pop");
    expect((await refusal(planFor(repo))).problem).toBe("There are unresolved conflicts in a.txt.");
  });
});

test.describe("folders and links", () => {
  test("empty folders, a FIFO and the shell's own folder are never removed", async ({ repo }) => {
    mkdirSync(repo.path("empty"));
    repo.write({ "cwd/new.txt": "new\n" });
    execFileSync("mkfifo", [repo.path("src/pipe")]);
    const { ino } = statSync(repo.path("cwd"));
    await roundTrip(repo, { "cwd/new.txt": null }, { during: () => expect(statSync(repo.path("cwd")).ino).toBe(ino) });
  });

  test("a deleted folder is there for the base, and gone again afterwards", async ({ repo }) => {
    repo.commit({ "src/deep/er/d.txt": "d\n" });
    repo.write({ src: null });
    await roundTrip(repo, { ...START, "src/deep/er/d.txt": "d\n" });
  });

  test("links that are new, dangling or in place of a file", async ({ repo }) => {
    repo.link("new", "b.txt");
    repo.link("dangling", "nowhere");
    repo.link("a.txt", "b.txt");
    const during = () => expect(repo.git("show", "stash:a.txt")).toBe("b.txt");
    await roundTrip(repo, { ...START, new: null }, { during });
  });

  test("a link to itself in place of a folder", async ({ repo }) => {
    repo.link("src", "src");
    await roundTrip(repo, START);
  });

  test("nothing is written through a link that replaced a folder", async ({ repo }) => {
    repo.write({ "../outside/c.txt": "outside\n" });
    repo.link("src", "../outside");
    await roundTrip(repo, { ...START, "../outside/c.txt": "outside\n" });
    expect(repo.read("../outside/c.txt")).toBe("outside\n");
  });

  for (const staged of [false, true]) {
    test(`file and folder swapped, ${staged ? "staged" : "unstaged"}, with an ignored file inside`, async ({
      repo,
    }) => {
      repo.commit({ ".gitignore": "*.log\n" });
      repo.write({ "a.txt": null, "a.txt/new.txt": "new\n", "a.txt/ignored.log": "log\n", src: null });
      repo.write({ src: "now a file\n" });
      if (staged) repo.git("add", "--all");
      await roundTrip(repo, START);
    });
  }

  test("two names for one file, as after a change of case on macOS, stay with a warning", async ({ repo }) => {
    repo.write({ "a.txt": "mine\n" });
    // Where the file system ignores case, the file has both names already.
    if (!existsSync(repo.path("A.txt"))) linkSync(repo.path("a.txt"), repo.path("A.txt"));
    expect((await roundTrip(repo, { "a.txt": "mine\n" })).warnings).toEqual([expect.stringContaining("letter case")]);
  });
});

test.describe("bytes and modes", () => {
  test("modes 0600, 0444 and 0700, the executable bit alone, and hard links", async ({ repo }) => {
    repo.write({ "a.txt": "private\n", "read-only": "r\n", script: "s\n" });
    const modes = { "a.txt": 0o600, "read-only": 0o444, script: 0o700, "b.txt": 0o755 };
    for (const [path, mode] of Object.entries(modes)) repo.chmod(path, mode);
    linkSync(repo.path("a.txt"), repo.path("../hard-link"));
    await roundTrip(repo, START, { during: () => expect(statSync(repo.path("b.txt")).mode & 0o111).toBe(0) });
    expect(statSync(repo.path("a.txt")).nlink).toBe(2);
  });

  test("core.fileMode=false does not cost a file its executable bit", async ({ repo }) => {
    repo.git("config", "core.fileMode", "false");
    repo.write({ "a.txt": "mine\n" });
    repo.chmod("a.txt", 0o755);
    await roundTrip(repo, START);
  });

  for (const [name, autocrlf, attributes, base] of [
    ["no conversion", "false", "", "a\n"],
    ["autocrlf=true", "true", "", "a\r\n"],
    ["autocrlf=input", "input", "", "a\n"],
    ["eol=crlf", "false", "*.txt text eol=crlf\n", "a\r\n"],
    ["eol=lf", "false", "*.txt text eol=lf\n", "a\n"],
  ]) {
    test(`line endings survive ${name}, and the base gets those of a checkout`, async ({ repo }) => {
      repo.commit({ ".gitattributes": attributes });
      repo.git("config", "core.autocrlf", autocrlf);
      repo.git("config", "core.safecrlf", "true");
      repo.write({ "a.txt": "mixed\r\nends\n", "b.txt": "lf\n", "new.txt": "crlf\r\n" });
      await roundTrip(repo, { "a.txt": base, "new.txt": null });
    });
  }

  test("lines that a clean filter strips survive, in the stash entry too", async ({ repo }) => {
    repo.commit({ ".gitattributes": "a.txt filter=strip\n" });
    repo.git("config", "filter.strip.clean", "sed /local/d");
    repo.git("config", "filter.strip.smudge", "sed s/a/smudged/");
    repo.write({ "a.txt": "mine\nlocal\n" });
    const during = () => expect(repo.git("show", "stash:a.txt")).toBe("mine\nlocal");
    await roundTrip(repo, { "a.txt": "smudged\n" }, { during });
  });

  test("odd names", async ({ repo }) => {
    const names = [
      "é.txt",
      "表/名.txt",
      "line\nbreak",
      "tab\there",
      "-dash",
      "[id].tsx",
      "*",
      ":(top)x",
      '"q\\',
      " s ",
    ];
    const all = (text) => Object.fromEntries(names.map((name) => [name, text]));
    repo.commit({ ...all("base\n"), "i.tsx": "i\n" });
    repo.write({ ...all("mine\n"), "new\nline": "new\n" });
    await roundTrip(repo, { ...all("base\n"), "i.tsx": "i\n", "new\nline": null });
  });

  test("names that are not UTF-8", async ({ repo }) => {
    test.skip(process.platform !== "linux", "Other systems refuse such names.");
    const file = (name) => Buffer.concat([Buffer.from(`${repo.root}/é`), Buffer.from(name, "latin1")]);
    mkdirSync(file("\xfe"));
    writeFileSync(file("\xfe/\xff"), "base\n");
    repo.commit();
    writeFileSync(file("\xfe/\xff"), "mine\n");
    writeFileSync(file("-\xe9"), "new\n");
    const during = () =>
      expect([readFileSync(file("\xfe/\xff"), "utf8"), existsSync(file("-\xe9"))]).toEqual(["base\n", false]);
    const { changes } = await roundTrip(repo, {}, { during });
    expect(changes.map(({ path }) => path)).toEqual(["é-\ufffd", "é\ufffd/\ufffd"]);
  });

  test("the watcher sees a fresh time both ways, and other files keep theirs", async ({ repo }) => {
    repo.write({ "a.txt": "mine\n" });
    for (const path of ["a.txt", "b.txt"]) utimesSync(repo.path(path), 1000, 1000);
    const timeOf = (path) => statSync(repo.path(path)).mtimeMs;
    let baseTime;
    const { changes } = await roundTrip(repo, START, { during: () => void (baseTime = timeOf("a.txt")) });
    expect(changes).toHaveLength(1);
    expect(baseTime).toBeGreaterThan(1e6);
    expect(timeOf("a.txt")).toBeGreaterThan(baseTime);
    expect(timeOf("b.txt")).toBe(1e6);
  });
});

test.describe("our own files", () => {
  test("untracked output and config stay, also when named through a link", async ({ repo }) => {
    const own = { "out/after.png": "png", "check.config.ts": "config" };
    repo.write({ ...own, "output.txt": "mine", "a.txt": "mine" });
    repo.link("../alias", repo.root);
    const leave = [repo.path("../alias/out"), repo.path("check.config.ts"), repo.path("not/yet"), "/elsewhere"];
    await roundTrip(repo, { ...own, "output.txt": null, "a.txt": "a\n" }, { leave });
  });

  test("tracked source inside the output folder is still swapped", async ({ repo }) => {
    repo.write({ "src/c.txt": "mine\n", "src/after.png": "png" });
    await roundTrip(repo, { ...START, "src/after.png": "png" }, { leave: [repo.path("src")] });
  });

  test("a folder that holds our output does not give way to a file of the base", async ({ repo }) => {
    repo.write({ "a.txt": null, "a.txt/out/after.png": "png" });
    const { warnings } = await roundTrip(repo, { "a.txt/out/after.png": "png" }, { leave: [repo.path("a.txt/out")] });
    expect(warnings).toEqual([expect.stringContaining("between file and folder")]);
  });
});

test.describe("the user's settings", () => {
  test("no hook runs, and signing and an identity are not needed", async ({ repo }) => {
    repo.write({ "a.txt": "mine\n" });
    for (const hook of ["reference-transaction", "post-index-change", "post-checkout"]) {
      repo.write({ [`.git/hooks/${hook}`]: "#!/bin/sh\ntouch hook-ran\nexit 1\n" });
      repo.chmod(`.git/hooks/${hook}`, 0o755);
    }
    const settings = { "commit.gpgSign": "true", "user.useConfigOnly": "true", "color.ui": "always" };
    for (const [key, value] of Object.entries(settings)) repo.git("config", key, value);
    await roundTrip(repo, { ...START, "hook-ran": null });
  });

  test("inherited GIT_ variables misdirect nothing", async ({ repo }) => {
    repo.write({ "a.txt": "mine\n", "new.txt": "new\n" });
    const inherited = {
      GIT_LITERAL_PATHSPECS: "1",
      GIT_DIR: repo.path("../nowhere"),
      GIT_INDEX_FILE: repo.path("../index"),
      GIT_CONFIG_PARAMETERS: "'core.bare=true'",
      GIT_CONFIG_COUNT: "1",
      GIT_SSH_COMMAND: "false",
    };
    Object.assign(process.env, inherited);
    try {
      await roundTrip(repo, { ...START, "new.txt": null, "../index": null });
    } finally {
      for (const name of Object.keys(inherited)) delete process.env[name];
    }
  });
});

test("--base swaps committed and uncommitted changes, but not a commit undone by hand", async ({ repo }) => {
  repo.link("link", "a.txt");
  repo.commit();
  repo.git("switch", "--detach");
  repo.link("link", "b.txt");
  repo.commit({ "a.txt": "committed\n", "b.txt": "committed\n", src: null, "new.txt": "new\n" });
  repo.write({ "b.txt": "b\n", "new.txt": "newer\n" });
  repo.link("link", "a.txt");
  const { changes } = await roundTrip(repo, { ...START, "new.txt": null }, { base: "main" });
  expect(changes.map(({ path }) => path)).toEqual(["a.txt", "new.txt", "src/c.txt"]);
});
