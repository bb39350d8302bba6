import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { check, places } from "./check.js";

const OLD_SHEET = ".Root span {\n  color: #fff;\n  padding: 8px;\n  cursor: pointer;\n}\n";
const STYLED = 'import styled from "@emotion/styled";\nexport const Root = styled.div`color: #fff`;\n';
const USES_STYLED = 'import { Root } from "./Card.styled";\nexport const Card = () => <Root />;\n';
const MIGRATED = 'import { Box } from "metabase/ui";\nexport const Card = () => <Box c="text" />;\n';
const UNMIGRATED = { "fe/metabase/Card.tsx": USES_STYLED, "fe/metabase/Card.styled.tsx": STYLED };

test("only changed lines are checked, and a new rule may use an old class", async () => {
  const after = `${OLD_SHEET}.Root:hover {\n  color: #000;\n}\n`;
  expect(await places({ "a.module.css": OLD_SHEET }, { "a.module.css": after })).toEqual(["raw-color a.module.css:7"]);
});

test("new indentation, line endings or a byte-order mark are no change", async () => {
  const after = `\ufeff${OLD_SHEET.replaceAll("\n", "\r\n").replaceAll("  ", "\t")}`;
  expect(await places({ "a.module.css": OLD_SHEET }, { "a.module.css": after })).toEqual([]);
});

test("a moved file answers only for its edits", async () => {
  const moved = {
    "new/Tile.tsx": USES_STYLED.replace("Card.styled", "Tile.styled"),
    "new/Tile.styled.tsx": STYLED,
    "new/b.module.css": OLD_SHEET.replace("cursor: pointer", "gap: 4px"),
  };
  expect(await places({ ...UNMIGRATED, "a.module.css": OLD_SHEET }, moved)).toEqual(["off-token new/b.module.css:4"]);
});

test("an old utility class on a rewritten line is not a new use", async () => {
  const file = (classes) => ({ "a.tsx": `import CS from "metabase/css/core/index.css";\ncx(${classes});` });
  expect(await places(file("CS.flex"), file("CS.flex, on"))).toEqual([]);
  expect(await places(file("CS.flex"), file("CS.flex, CS.flex"))).toEqual(["legacy-utility a.tsx:2"]);
});

test("an Emotion import counts only in a file that is being migrated", async () => {
  const two = `${STYLED}export const Title = styled.h1\`margin: 8px\`;\n`;
  expect(await places({ "a.tsx": STYLED }, { "a.tsx": two })).toEqual([]);
  expect(await places({ "a.tsx": two }, { "a.tsx": STYLED })).toEqual([]);
  expect(await places({ "a.tsx": STYLED }, { "a.tsx": STYLED + MIGRATED })).toEqual([]);
  expect(await places({ "a.tsx": two }, { "a.tsx": STYLED + MIGRATED })).toEqual(["emotion-left a.tsx:1"]);
});

test("a styled file goes with its last importer, and no sooner", async () => {
  const done = { "fe/metabase/Card.tsx": MIGRATED };
  const left = { ...UNMIGRATED, ...done };
  const byAlias = { "ee/Tile.tsx": '\nexport { Root } from "metabase/Card.styled";' };
  const namesake = { "ee/Card.tsx": USES_STYLED, "ee/Card.styled.tsx": `${STYLED}// another` };
  const withOthers = (others, after) => places({ ...UNMIGRATED, ...others }, { ...after, ...others });

  expect(await withOthers(namesake, done)).toEqual([]);
  expect(await withOthers(namesake, left)).toEqual(["emotion-left fe/metabase/Card.styled.tsx:1"]);
  expect(await withOthers(byAlias, left)).toEqual([]);
  expect(await withOthers(byAlias, done)).toEqual(["emotion-left ee/Tile.tsx:2"]);
  expect(await withOthers({ "ee/broken.tsx": "import { from './Card.styled" }, left)).toEqual([]);
});

test("a styled file that only changes its extension is not deleted", async () => {
  const user = { "Card.tsx": USES_STYLED };
  expect(await places({ ...user, "Card.styled.jsx": STYLED }, { ...user, "Card.styled.tsx": STYLED })).toEqual([]);
});

test("tests, stories, global style sheets and other files are left alone", async () => {
  const inline = "<i style={{ top: 0 }} />";
  const tree = { "a.unit.spec.tsx": inline, "a.stories.tsx": inline, "a.css": OLD_SHEET, "a.md": OLD_SHEET };
  expect(await places({}, tree)).toEqual([]);
});

test("a file that cannot be parsed is named as skipped, and the rest is still checked", async () => {
  const tree = { "a.module.css": ".a {", "b.tsx": "<<<<<<< HEAD", "c.ts": "[".repeat(50_000), "d.module.css": ".A {}" };
  expect((await check({}, tree)).map(({ rule, advice }) => [rule, advice])).toEqual([
    ["not-checked", true],
    ["not-checked", true],
    ["not-checked", true],
    ["class-name", false],
  ]);
});

test("whatever a half-typed file holds, every finding lies within it", async () => {
  const texts = { "a.module.css": `${OLD_SHEET}.a { &:not(.b) > :global .c {} }`, "a.tsx": STYLED + MIGRATED };
  const cuts = fc.tuple(fc.constantFrom(...Object.entries(texts)), fc.nat(160), fc.nat(12));
  const property = fc.asyncProperty(cuts, async ([[path, text], at, length]) => {
    const after = text.slice(0, at) + text.slice(at + length);
    for (const { line } of await check({}, { [path]: after })) {
      expect(line ?? 1).toBeLessThanOrEqual(after.split("\n").length);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
