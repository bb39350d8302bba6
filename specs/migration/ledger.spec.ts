import { expect, test } from "@playwright/test";
import { check } from "./check.js";

const THEME = {
  "metabase/theme/index.ts": 'export * from "./queries";',
  "metabase/theme/queries.ts": 'export const small = "@media screen and (min-width: 40em)"; export const GAP = 4;',
};
const EMOTION = `import styled from "@emotion/styled"; import { css } from "@emotion/react"; import { Other } from "./Other";
import { alpha, color } from "metabase/ui/colors"; import { GAP, small } from "metabase/theme";`;
const MANTINE = `import { Box, Button, Flex, Group, Stack, Text } from "metabase/ui"; import cx from "classnames";
import S from "./Card.module.css"; import { Other } from "./Other";`;
const card = (imports, jsx) => `${imports}\nexport const Card = ({ on, kind, extra }) =>\n${jsx};`;

/** Migrates `<Root>`, and gives the messages of one rule. */
async function migrate(
  block,
  jsx,
  sheet = "",
  { base = "styled.div", use = "<Root on={on} kind={kind}>Hi</Root>", rule = "dropped-declaration" } = {},
) {
  const before = {
    ...THEME,
    "metabase/Card.styled.tsx": `${EMOTION}\nexport const Root = ${base}\`\n${block}\`;`,
    "metabase/Card.tsx": card('import { Root } from "./Card.styled";', use),
  };
  const after = { ...THEME, "metabase/Card.tsx": card(MANTINE, jsx), "metabase/Card.module.css": sheet };
  return (await check(before, after)).filter((finding) => finding.rule === rule).map(({ message }) => message);
}

const WITH_CLASS = "<Box className={S.root}>Hi</Box>";
const BY_PROP = 'color: ${(p) => (p.on ? color("brand") : color("text"))};';

// The Emotion block, then the JSX and module of a faithful migration, then those of one with a slip, and what that lost.
const CASES = {
  "a style prop": ["padding: 1rem;", ['<Box p="md">Hi</Box>'], ["<Box>Hi</Box>"], "padding: 1rem"],
  "a token's value": ["margin-top: 8px;", ['<Box mt="sm">Hi</Box>'], ['<Box mt="md">Hi</Box>'], "from mt"],
  "a snap of up to 2px": ["gap: 14px;", ['<Flex gap="md">Hi</Flex>'], ["<Flex gap={16}>Hi</Flex>"], "gap: 14px"],
  "half of a shorthand": [
    "padding: 4px 1rem;",
    ['<Box py="xs" px={16}>Hi</Box>'],
    ['<Box py="xs">Hi</Box>'],
    "for padding-right, padding-left",
  ],
  "a share of the box": [
    "padding: 1rem 5%;",
    ['<Box py="md" px="5%">Hi</Box>'],
    ['<Box px="md" py="5%">Hi</Box>'],
    "padding",
  ],
  "a border in parts": [
    'border: 1px solid ${color("border")};',
    [WITH_CLASS, ".root { border: 1px solid; border-color: var(--mb-color-border) }"],
    [WITH_CLASS, ".root { border: 1px solid transparent }"],
    "border-top-color",
  ],
  "what Stack sets": [
    "display: flex; flex-direction: column; gap: 1rem;",
    ["<Stack>Hi</Stack>"],
    ["<Group>Hi</Group>"],
    "flex-direction",
  ],
  "what Group sets": [
    "gap: 8px; align-items: center;",
    ['<Group gap="sm">Hi</Group>'],
    ["<Group>Hi</Group>"],
    "from Group",
  ],
  "a pseudo-class": [
    "&:hover { opacity: 0.5; }",
    [WITH_CLASS, ".root { &:hover { opacity: .5 } }"],
    [WITH_CLASS, ".root:focus { opacity: .5 }"],
    "under :hover",
  ],
  "a pseudo-element": [
    '::after { content: ""; }',
    [WITH_CLASS, '.root:after { content: "" }'],
    [WITH_CLASS, '.root::before { content: "" }'],
    "&::after",
  ],
  "a breakpoint as a responsive prop": [
    "margin: 4px; ${small} { margin: 2rem; }",
    ['<Box m={{ base: "xs", sm: "xl" }}>Hi</Box>'],
    ['<Box m={{ base: "xs", md: "xl" }}>Hi</Box>'],
    "under @media screen and (min-width: 40em)",
  ],
  "a breakpoint in a module": [
    "${small} { width: 50%; }",
    [WITH_CLASS, "@media (--breakpoint-min-sm) { .root { width: 50% } }"],
    [WITH_CLASS, "@media print { .root { width: 50% } }"],
    "width: 50%",
  ],
  "a variant as a prop": [
    BY_PROP,
    ['<Box c={!on ? "text" : "brand"}>Hi</Box>'],
    ['<Box c="text">Hi</Box>'],
    "under on",
  ],
  "a variant as a class": [
    "${({ on }) => on && css`cursor: pointer;`}",
    ["<Box className={cx({ [S.on]: on })}>Hi</Box>", ".on { cursor: pointer }"],
    ["<Box className={cx(!on && S.on)}>Hi</Box>", ".on { cursor: pointer }"],
    "cursor: pointer",
  ],
  "a variant from a table": [
    "width: ${(p) => ({ big: 40, tiny: 8 })[p.kind]}px;",
    ['<Box w={kind === "big" ? 40 : 8}>Hi</Box>'],
    ["<Box w={40}>Hi</Box>"],
    'under kind==="tiny"',
  ],
  "a constant from another file": [
    "top: ${GAP * 2}px;",
    ["<Box top={8}>Hi</Box>"],
    ["<Box top={4}>Hi</Box>"],
    "top: 8px",
  ],
  "a run-time value": [
    "width: ${(p) => p.kind}px;",
    ["<div style={{ width: kind }}>Hi</div>"],
    ["<div>Hi</div>"],
    "width: ${kind}px",
  ],
  "a rule for a child": [
    "&:hover svg { opacity: 1; fill: red; }",
    [WITH_CLASS, ".root:hover .icon { opacity: 1; fill: red }"],
    [WITH_CLASS, ".icon { opacity: 1; fill: red }"],
    "fill: red",
  ],
  "an element split in two": [
    "flex: none; font-weight: bold;",
    ['<Box flex="0 0 auto"><Box fw={700}>Hi</Box></Box>'],
    ['<Box flex="0 0 auto"><Box>Hi</Box></Box>'],
    "font-weight",
  ],
};

for (const [name, [block, faithful, slipped, lost]] of Object.entries(CASES)) {
  test(`the ledger knows ${name}`, async () => {
    expect(await migrate(block, ...faithful)).toEqual([]);
    expect(await migrate(block, ...slipped)).toEqual([expect.stringContaining(lost)]);
  });
}

test("a class that no element has is no counterpart", async () => {
  expect(await migrate("cursor: pointer;", "<Box>Hi</Box>", ".root { cursor: pointer }")).toHaveLength(1);
});

test("what had no effect may go", async () => {
  const block =
    "display: block; margin: 0; position: static; color: red; color: blue; ${(p) => p.never && 'top: 1px;'}";
  expect(await migrate(block, '<Box c="blue">Hi</Box>')).toEqual([]);
  expect(await migrate("margin: 0;", '<Box component="h2">Hi</Box>', "", { base: "styled.h2" })).toHaveLength(1);
});

test("nothing is said of code that cannot be read", async () => {
  for (const jsx of [
    "<Box className={extra}>Hi</Box>",
    "<Box style={extra}>Hi</Box>",
    "<Box {...extra}>Hi</Box>",
    "<Button>Hi</Button>",
    "<Box p={extra}>Hi</Box>",
  ]) {
    expect.soft(await migrate("padding: 1rem;", jsx), jsx).toEqual([]);
  }
  expect(await migrate("${mystery()}; ${(p) => p.kind.map(String)}", "<Box>Hi</Box>")).toEqual([]);
});

test("what could not be read before hides nothing now", async () => {
  const options = { base: "styled(Other)", use: "<Root className={extra}>Hi</Root>" };
  expect(
    await migrate("top: 1px;", "<Other className={cx(S.root, extra)}>Hi</Other>", ".root {}", options),
  ).toHaveLength(1);
});

test("a block that shrank is read, and an edited value or a deleted feature is not a loss", async () => {
  const file = (block, jsx = "<p><Root /></p>") => ({
    "a.tsx": `${EMOTION}\nconst Root = styled.div\`\n${block}\`;\nexport const A = () => ${jsx};`,
  });
  const old = file("top: 1px;\nleft: 2px;");
  expect(await check(old, file("top: 1px;"))).toMatchObject([
    { rule: "dropped-declaration", was: { file: "a.tsx", line: 5 } },
  ]);
  expect(await check(old, file("top: 1px;\nleft: 9px;"))).toEqual([]);
  expect(await check(old, file("", "<p />"))).toEqual([]);
});

test("a component that keeps its name is followed into its new body", async () => {
  const before = {
    "Pill.tsx": `${EMOTION}\nexport const Pill = styled.div\`top: 1px;\n\${(p) => p.on && "left: 2px;"}\`;`,
  };
  const after = (props) => ({
    "Pill.tsx": `${MANTINE}\nexport function Pill({ on, ...rest }) { return <Box {...rest} ${props} />; }`,
  });
  expect(await check(before, after("top={1} left={on ? 2 : undefined}"))).toEqual([]);
  expect(await check(before, after("top={1}"))).toMatchObject([
    { message: expect.stringContaining('"left: 2px" under on') },
  ]);
});

test("a lost tag is flagged, unless it meant nothing", async () => {
  const lost = (base, block, jsx) => migrate(block, jsx, "", { base, rule: "lost-tag" });
  expect(await lost("styled.button", "", "<Flex>Hi</Flex>")).toEqual([
    'Root was a <button>, and this is a <div>. Add component="button".',
  ]);
  expect(await lost("styled.button", "", '<Flex component="button">Hi</Flex>')).toEqual([]);
  expect(await lost("styled.button", "", "<Button>Hi</Button>")).toEqual([]);
  expect(await lost("styled.span", "display: flex;", "<Flex>Hi</Flex>")).toEqual([]);
});

test("a style prop that beats a module's state or media rule is flagged, once", async () => {
  const beats = (props, sheet) =>
    migrate("", `<Box className={S.root} ${props}>Hi</Box>`, sheet, { rule: "overriding-prop" });
  expect(await beats('c="text"', ".root:hover { color: red }")).toEqual([
    expect.stringContaining('"color: red" in .root:hover'),
  ]);
  expect(await beats('p="md"', "@media print { .root { padding-top: 0 } }")).toHaveLength(1);
  expect(await beats('c="text"', ".row:hover .root { color: red }")).toHaveLength(1);
  expect(await beats('c="text"', ".root:hover { color: red !important } .root::after { color: red }")).toEqual([]);
  expect(await beats('p={{ base: "md" }}', ".root:hover { padding: 0 }")).toEqual([]);
  const hover = [
    "color: blue; &:hover { color: red; }",
    '<Box className={S.root} c="blue">Hi</Box>',
    ".root:hover { color: red }",
  ];
  expect(await migrate(...hover)).toEqual([]);
});

test("a colour token that the checkout does not define is flagged", async () => {
  const sheet =
    ".root { --mb-color-own: red;\ncolor: var(--mb-color-text-dark);\nfill: var(--mb-color-own) var(--mb-color-brand) var(--mb-color-gone, red) }";
  const messages = await migrate("", '<Box c="text-light" bg="brand">Hi</Box>', sheet, { rule: "undefined-token" });
  expect(messages.map((text) => /--mb-color-[\w-]+/.exec(text)[0])).toEqual([
    "--mb-color-text-dark",
    "--mb-color-text-light",
  ]);
});

test("a style prop is advised only where it can be taken and would beat nothing", async () => {
  const advice = (jsx, more = "") =>
    migrate("", jsx, `.root { color: inherit; gap: 0 } ${more}`, { rule: "style-prop" });
  expect(await advice("<Flex className={S.root} />")).toEqual([expect.stringContaining("c, gap")]);
  expect(await advice(WITH_CLASS)).toEqual([expect.stringContaining(": c.")]);
  expect(await advice("<div className={S.root} />")).toEqual([]);
  expect(await advice("<Other className={S.root} />")).toEqual([]);
  expect(await advice("<Box className={cx(S.root, S.link)} />", ".link:hover { color: red }")).toEqual([]);
});

test("old props on a tag that was only renamed are not this change's", async () => {
  const props = 'gap="2rem" c="#fff" style={{ top: 0 }}';
  const file = (tag, more = "") => ({ "a.tsx": `${MANTINE}\nexport const A = () => <${tag} ${props} ${more} />;` });
  expect(await check(file("Main"), file("Flex"))).toEqual([]);
  expect(await check(file("Main"), file("Flex", "p={8}"))).toMatchObject([{ rule: "off-token" }]);
});

test("a rule applies only where its premise holds", async () => {
  const rulesIn = async (rest) =>
    (await check({}, { "a.module.css": ".a-b:hover { color: #fff; gap: 8px }" }, {}, rest)).map(({ rule }) => rule);
  expect(await rulesIn({})).toEqual([]);
  expect(await rulesIn({ "package.json": '"@mantine/core"' })).toEqual(["class-name"]);
  expect(await rulesIn({ "a.css": "--mb-color-brand: red" })).toEqual(["class-name", "raw-color", "off-token"]);
});
