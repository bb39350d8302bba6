import { execFileSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { chmod, mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { checkOutFolder, publishRun } from "../../src/report/run-folder.js";
import { test, writeFiles } from "./sample-run.js";

const RUN = { "index.html": "page", "report.json": "{}", "one/after-a.png": "one", "_observed/one.json": "seen" };
const RECORD = ".mb-visual-check-files.json";

async function publish(dir, out, files: object = RUN) {
  const staging = await mkdtemp(join(dir, "staging-"));
  await writeFiles(staging, files);
  await publishRun(staging, out);
}

const read = (...path) => readFile(join(...path), "utf8");

function untrackedIn(repository) {
  const git = (...args) => execFileSync("git", args, { cwd: repository, encoding: "utf8" });
  git("init", "-q");
  return git("ls-files", "-z", "--others", "--exclude-per-directory=.gitignore").split("\0").filter(Boolean);
}

test("a new folder gets the run and ignores itself", async ({ dir }) => {
  const out = join(dir, "repo/reports/run");
  await checkOutFolder(out);
  expect(existsSync(join(dir, "repo"))).toBe(false);
  await publish(dir, out);
  for (const [path, content] of Object.entries(RUN)) expect(await read(out, path)).toBe(content);
  expect(await read(out, ".gitignore")).toBe("*\n");
  expect(untrackedIn(join(dir, "repo"))).toEqual([]);
});

test("a second run replaces the first and clears away its stale files", async ({ dir }) => {
  const out = join(dir, "out");
  await publish(dir, out);
  await checkOutFolder(out, ["one"]);
  await publish(dir, out, { "index.html": "second", "two/after-a.png": "two" });
  expect((await readdir(out)).sort()).toEqual([".gitignore", RECORD, "index.html", "two"]);
  expect(await read(out, "index.html")).toBe("second");
});

test("the user's files survive, even inside a stale page folder, and stay visible to git", async ({ dir }) => {
  const out = join(dir, "out");
  await publish(dir, out);
  await writeFiles(out, { "one/mine.png": "mine" });
  await publish(dir, out, { "index.html": "second", "[a] b*/after-a.png": "two" });
  expect(await readdir(join(out, "one"))).toEqual(["mine.png"]);
  expect(untrackedIn(out)).toEqual(["one/mine.png"]);
});

test("a stale file that the user edited is kept", async ({ dir }) => {
  const out = join(dir, "out");
  await publish(dir, out);
  await writeFiles(out, { "one/after-a.png": "annotated" });
  await publish(dir, out, { "index.html": "second" });
  expect(await read(out, "one/after-a.png")).toBe("annotated");
});

test("the user's own .gitignore is left alone, and the run's folders ignore themselves", async ({ dir }) => {
  const out = join(dir, "out");
  await writeFiles(out, { ".gitignore": "node_modules\n" });
  await publish(dir, out);
  await publish(dir, out);
  expect(await read(out, ".gitignore")).toBe("node_modules\n");
  expect(untrackedIn(out)).toEqual([".gitignore", RECORD, "index.html", "report.json"]);
});

for (const path of ["index.html", "one/after-a.png", "one"]) {
  test(`a foreign ${path} is refused, up front and at the end, with nothing changed`, async ({ dir }) => {
    const out = join(dir, "out");
    await writeFiles(out, { [path]: "mine" });
    await expect(checkOutFolder(out, ["one"])).rejects.toThrow(`edited since: ${path}.`);
    await expect(publish(dir, out)).rejects.toThrow(`edited since: ${path}.`);
    expect(await readdir(out)).toHaveLength(1);
    expect(await read(out, path)).toBe("mine");
  });
}

test("an output that the user edited is not overwritten", async ({ dir }) => {
  const out = join(dir, "out");
  await publish(dir, out);
  await writeFile(join(out, "index.html"), "edited");
  await expect(checkOutFolder(out)).rejects.toThrow("edited since: index.html");
});

test("nothing is written or deleted through a link", async ({ dir }) => {
  const out = join(dir, "out");
  await publish(dir, out);
  await writeFiles(dir, { "elsewhere/after-a.png": RUN["one/after-a.png"] });
  await rm(join(out, "one"), { recursive: true });
  await symlink(join(dir, "elsewhere"), join(out, "one"));
  await expect(publish(dir, out)).rejects.toThrow("edited since: one.");
  await publish(dir, out, { "index.html": "second" });
  expect(await readdir(join(dir, "elsewhere"))).toEqual(["after-a.png"]);
});

test("a record that names a file outside the folder is refused", async ({ dir }) => {
  await writeFiles(dir, { [RECORD]: JSON.stringify([{ path: "../mine", sha256: "" }]) });
  await expect(checkOutFolder(dir)).rejects.toThrow("cannot be told from yours");
});

test("a file is not a folder, nor can it hold one", async ({ dir }) => {
  await writeFiles(dir, { file: "" });
  await expect(checkOutFolder(join(dir, "file"))).rejects.toThrow("is not a folder");
  await expect(checkOutFolder(join(dir, "file/below"))).rejects.toThrow("is not a folder");
});

test("a read-only folder is refused", async ({ dir }) => {
  test.skip(process.getuid?.() === 0, "root can write anywhere");
  await mkdir(join(dir, "locked"));
  await chmod(join(dir, "locked"), 0o555);
  await expect(checkOutFolder(join(dir, "locked/run"))).rejects.toThrow("cannot be written");
});

test("a run moves across file systems", async ({ dir }) => {
  test.skip(!existsSync("/dev/shm") || statSync("/dev/shm").dev === statSync(tmpdir()).dev, "needs two file systems");
  const elsewhere = await mkdtemp("/dev/shm/mb-visual-report-");
  try {
    await publish(elsewhere, dir);
    expect(await read(dir, "one/after-a.png")).toBe("one");
    expect(await readdir(join(dir, "one"))).toEqual(["after-a.png"]);
  } finally {
    await rm(elsewhere, { recursive: true });
  }
});
