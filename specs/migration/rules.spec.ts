import { expect, test } from "@playwright/test";
import { check } from "./check.js";

const css = (text) => ({ "ui/Card.module.css": text });
const imports = `import { Box, Menu, rem } from "metabase/ui"; import CS from "metabase/css/core/index.css";`;
const jsx = (text) => ({ "ui/Card.tsx": `${imports} const SIZE = 40; export const Card = () => ${text};` });
const tsx = (text) => ({ "ui/Card.tsx": text });

/** For each rule: a new file, and the line or suggested token of each finding. */
const CASES = {
  "raw-color": [
    [css(".a {\n border: 1px solid #EEE }"), [2]],
    [css(".a { box-shadow: 0 0 1px rgba(0, 0, 0, 0.1),\n 0 0 2px hsl(10deg 5% 5%) }"), [1, 2]],
    [css(".a { background: linear-gradient(\n#fff,\ncolor-mix(in srgb, #000, transparent)) }"), [2, 3]],
    [css("#fff { /* #fff */ content: '#fff'; fill: url(#abc); color: var(--mb-color-text, #fff) }"), []],
    [css(".a { color: rgb(from var(--mb-color-text) r g b); background: rgba(0, 0, 0, 0) }"), []],
    [css(".a { --mb-color-brand: #509ee3; mask-image: linear-gradient(#000, transparent) }"), []],
    [jsx(`<Box c={on ? "#fff" : "brand"}\n style={{ width, borderColor: "rgb(1, 2, 3)" }} />`), [1, 2]],
    [jsx(`<a href="#abc" title="issue #123"><path fill="#fff" /></a>`), []],
  ],
  "off-token": [
    [css(".a { padding: 0.5rem 15px 0.5rem }"), ["--mantine-spacing-sm", "--mantine-spacing-md"]],
    [css(".a { gap: 6px; margin-top: 34px }"), ["--mantine-spacing-xs", "--mantine-spacing-xl"]],
    [css(".a { padding: 2px 12px 48px 0; margin: 1px 34.5px 1em -8px; width: 8px; gap: calc(1em - 4px) }"), []],
    [css(".a { border-top-left-radius: 7px; border-radius: 16px }"), ["--mantine-radius-sm"]],
    [css(".a { font-size: 1rem }"), ["--mantine-font-size-md"]],
    [css(".a { font-size: 18px }"), ["--mantine-font-size-lg"]],
    [jsx(`<Box p={{ base: 8, lg: rem(24) }} m="md" w={16} />`), ["--mantine-spacing-sm", "--mantine-spacing-lg"]],
    [jsx(`<Menu.Item fz="12px" />`), ["--mantine-font-size-sm"]],
    [jsx("<div style={{ marginTop: 16, paddingTop: `${n}4px` }} />"), ["--mantine-spacing-md"]],
    [jsx(`<Pie radius={8} />`), []],
  ],
  "style-prop": [
    [css(".a {\n cursor: pointer;\n display: flex;\n gap: 0 }"), [3]],
    [css("@media (--breakpoint-min-md) {\n .a { padding: 0 } }"), [2]],
    [css(".a { color: red; &:hover { color: blue } }"), []],
    [css(".a { padding-top: 0 } .a.tight { padding: 0 }"), []],
    [css(".a { width: 0 } @media print { .a { width: 100% } }"), []],
    [css(".a::before { display: block } @keyframes fade { from { opacity: 0 } }"), []],
  ],
  "class-name": [
    [css(".ItemRoot {}\n.a,\n.drag-handle {}\n.ItemRoot:hover {}\n.a:not(.is_on) {}"), [1, 3, 5]],
    [css(".itemRoot2, :global(.Old), :global .Old-one {} :global { .Old {} } @keyframes a { 0.5% {} }"), []],
  ],
  cascade: [
    [css(".a > input {}\n.a .b {}\n.a {\n span { &:hover {} }\n & > * {}\n > p {} }"), [1, 2, 4, 5, 6]],
    [css(".a .b:hover {}\n.a :global(.b) {}"), [1, 2]],
    [css(".a { &:hover {} &.on {} &::after {} & + & {} }"), []],
    [css(".a:hover .b {} .a { &:hover .b {} &:hover { .b {} } &:focus-within > .b {} }"), []],
    [css('[dir="rtl"] .a {} .a { :global([data-mantine-color-scheme="dark"]) & {} }'), []],
  ],
  "inline-style": [
    [jsx(`<div\n style={{ top: -1, width: rem(SIZE), position: "fixed" as const }} />`), [2]],
    [jsx("<><i style={{ top: 0, width }} /><i style={{ ...rest, top: 0 }} /><i style={{ top: `${y}px` }} /></>"), []],
    [jsx("<><i style={style} /><i style={{}} /><i style={{ [side]: 0 }} /></>"), []],
  ],
  "import-alias": [
    [tsx(`\nimport styles from "./Card.module.css";`), [2]],
    [{ ...tsx(`import * as css from "./look.module.css";`), "ui/look.module.css": "" }, [1]],
    [tsx(`import S from "./Card.module.css"; import Shared from "./Shared.module.css";`), []],
    [tsx(`import Animation from "metabase/css/core/animation.module.css";`), []],
  ],
  "legacy-utility": [
    [jsx(`<i className={cx(CS.flex,\n CS["p1"])} />`), [1, 2]],
    [tsx(`import CS from "./Card.module.css"; CS.flex;`), []],
  ],
  "emotion-left": [
    [tsx(`import styled from "@emotion/styled";\nconst { css } = require("@emotion/react");`), [1, 2]],
    [tsx(`// import styled from "@emotion/styled";\nimport cache from "@emotion/cache";`), []],
  ],
};

for (const [rule, cases] of Object.entries(CASES)) {
  test(`${rule} flags what breaks it and nothing else`, async () => {
    for (const [tree, expected] of cases) {
      const findings = (await check({}, tree)).filter((finding) => finding.rule === rule);
      const seen = findings.map(({ line, suggestion }) => suggestion ?? line);
      expect.soft(seen, Object.values(tree)[0]).toEqual(expected);
      for (const { advice } of findings) expect(advice).toBe(rule === "style-prop");
    }
  });
}

test("a style prop that a media query overrides is advised together with its breakpoints", async () => {
  const sheet = css(".a { margin-bottom: 0; color: inherit; @media (min-width: 120em) { margin-bottom: auto } }");
  expect((await check({}, sheet)).map(({ message }) => message)).toEqual([
    "Style props can express part of .a: mb (with every breakpoint), c.",
  ]);
});

test("the tokens of the running page beat the fallback", async () => {
  const tokens = {
    "--mantine-spacing-sm": "12px",
    "--mantine-font-size-md": "not a length",
    "--mb-color-text-inverse": "rgb(255, 255, 255)",
    "--mb-color-background-primary": "hsla(0, 0%, 100%, 1)",
  };
  const sheet = css(".a:hover { padding: 12px 8px; font-size: 14px; color: #fff; background: #FFFFFF; fill: #fffffe }");
  expect((await check({}, sheet, tokens)).map(({ suggestion }) => suggestion)).toEqual([
    "--mb-color-text-inverse",
    "--mb-color-background-primary",
    undefined,
    "--mantine-spacing-sm",
    "--mantine-font-size-md",
  ]);
});

test("a message gives the replacement as it is written in that place", async () => {
  const findings = await check({}, { ...css(".SQLEditor-top:hover { gap: 15px }"), ...jsx("<Box p={8} />") });
  expect(findings.map(({ message }) => message)).toEqual([
    "The class .SQLEditor-top is not camelCase. Name it .sqlEditorTop.",
    "15px in gap is near a token of 16px. Use var(--mantine-spacing-md).",
    `8px in p is a token's value. Use "sm" (--mantine-spacing-sm).`,
  ]);
});
