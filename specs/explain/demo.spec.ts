// The three kinds of source, on a real build with React, Emotion, Mantine and CSS modules.
import { expect, mergeTests } from "@playwright/test";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import { slipNamed } from "../../demo/changes/slips.js";
import { explainPair } from "../../src/explain/explain-pair.js";
import { pageFindings } from "../../src/explain/findings.js";
import { test as withDemo } from "../support/demo.js";
import { fileChanges, shootDashboard } from "./demo-side.js";
import { explain } from "./shoot.js";
import { test as withFolder } from "./small-site.js";

const test = mergeTests(withDemo, withFolder);
const SHOT = "dark-desktop";
// Each slip, with text from the line that it is to be traced to.
const SLIPS = {
  hardCodedTitleColor: "color: #303d46",
  filterGap: "gap={9}",
  desktopCardPadding: "md: 23",
  tagRadius: "border-radius: 6px",
  lostFilterValueWeight: "font-weight: 700",
};

test("the demo's migration has no cause, and its slips are traced to their lines", async ({ browser, demo, dir }) => {
  const shootSide = async (side, changes) =>
    (await shootDashboard(browser, demo, { dir, changes, side }, [SHOT]))[SHOT];
  const before = await shootSide("before", []);

  await test.step("a faithful migration", async () => {
    await demo.apply(faithfulMigration);
    const changes = await fileChanges(demo, faithfulMigration);
    const shot = explain(before, await shootSide("after", changes), changes);
    // Even if every pixel were said to differ, nothing is found to blame.
    const regions = [{ x: 0, y: 0, width: 1280, height: 1500 }];
    const { causes } = explainPair({ ...shot, regions, origin: { x: 0, y: 0 }, scale: 1, changes });
    expect(causes.map(({ kind }) => kind)).toEqual(["unknown"]);
    const shots = [{ ...shot, theme: "dark", viewport: "desktop" }];
    expect(pageFindings({ page: "/", shots, errors: { before: [], after: [] }, changes })).toEqual([]);
  });

  await test.step("several slips at once", async () => {
    const slips = Object.keys(SLIPS).map(slipNamed);
    await demo.apply(...slips.map(({ change }) => change));
    const changes = await fileChanges(demo, faithfulMigration, ...slips.map(({ change }) => change));
    const shot = explain(before, await shootSide("after", changes), changes);
    const { causes } = shot;
    const lineAt = ({ file, line, side = "after" }) =>
      changes.find(({ path }) => path === file)[side].split("\n")[line - 1];
    const told = causes
      .filter(({ source }) => source)
      .map(({ property, source }) => [property, source.file, lineAt(source)]);
    const expected = slips.map(({ name, expected }) => [
      expected.property,
      expected.file,
      expect.stringContaining(SLIPS[name]),
    ]);
    expect(told).toEqual(expect.arrayContaining(expected));
    expect(told).toHaveLength(expected.length);

    // Beside a traced cause, a speck such as a tile's seam leaves is no cause of its own. A larger area is.
    const hasUnknown = (size) => {
      const regions = [
        causes.find(({ property }) => property === "color").boxes[0],
        { x: 600, y: 10, width: size, height: 4 },
      ];
      const explained = explainPair({ ...shot, regions, origin: { x: 0, y: 0 }, scale: 1, changes });
      return explained.causes.some(({ kind }) => kind === "unknown");
    };
    expect([hasUnknown(6), hasUnknown(20)]).toEqual([false, true]);
  });
});
