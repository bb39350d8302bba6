import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { openPageIndex } from "../../src/find/page-index.js";

const APP = "http://localhost:3000";
const spot = { path: "/collection/root", viewport: "desktop", clicks: [] };
const indexWith = (fields, version = 1) => JSON.stringify({ version, spots: [{ ...spot, marks: [], ...fields }] });

for (const [damage, text] of [
  ["is cut short", '{"version":1,"spots":[{"pa'],
  ["is of another version", indexWith({}, 2)],
  ["leads out of the app", indexWith({ path: "//example.test/" })],
  ["leads to signing out", indexWith({ path: "/auth/logout" })],
]) {
  test(`an index that ${damage} opens empty, and is replaced`, async () => {
    const gitDir = test.info().outputPath("git");
    mkdirSync(gitDir);
    await (await openPageIndex(gitDir, APP)).save();
    writeFileSync(join(gitDir, readdirSync(gitDir)[0]), text);

    const index = await openPageIndex(gitDir, APP);
    expect(index.spots.size).toBe(0);

    index.record(spot, new Set(["ItemRow"]));
    await index.save();
    expect([...(await openPageIndex(gitDir, APP)).spots.values()]).toEqual([{ spot, marks: new Set(["ItemRow"]) }]);
  });
}
