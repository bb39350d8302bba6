import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import { check } from "./check.js";

const APP = join(import.meta.dirname, "../../demo/app");

async function migrate(change) {
  const paths = (await readdir(APP, { recursive: true })).filter((path) => /\.(tsx?|css)$/.test(path));
  const before = Object.fromEntries(
    await Promise.all(paths.map(async (path) => [path, await readFile(join(APP, path), "utf8")])),
  );
  return check(
    before,
    Object.fromEntries(Object.entries({ ...before, ...change }).filter(([, text]) => text !== null)),
  );
}

test("the demo's faithful migration gives no finding", async () => {
  expect(await migrate(faithfulMigration)).toEqual([]);
});

test("the same migration without its deletions is told of each file left behind", async () => {
  const entries = Object.entries(faithfulMigration);
  const findings = await migrate(Object.fromEntries(entries.filter(([, text]) => text !== null)));
  const deleted = entries.filter(([, text]) => text === null).map(([path]) => path);
  expect(findings.map(({ file }) => file).sort()).toEqual(deleted.sort());
});
