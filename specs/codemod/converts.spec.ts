import { expect, test } from "@playwright/test";
import { convert, convertFiles, EMOTION, FOLDER } from "./convert.js";

const root = (css, head = "styled.div") => `export const Root = ${head}\`${css}\`;`;
const UI = 'import { Icon, Paper } from "metabase/ui";\nimport { alpha, color } from "metabase/ui/colors";\n';
const BRAND = "var(--mb-color-brand)";

const CASES = {
  "layout, spacing and colour are props": [
    UI + root('display: flex; padding: 8px 1rem; width: 20px; color: ${color("brand")}; align-items: center;'),
    "<Root id={id}>Text</Root>",
    '<Flex align="center" px="md" py="sm" w={20} c="brand" id={id}>Text</Flex>',
  ],
  "a cast around the definition goes with it": [
    UI + root("top: 0;", "styled(Paper)").replace(/;$/, " as unknown as typeof Paper;"),
    "<Root />",
    "<Paper className={S.root} />",
    ".root { top: 0; }",
  ],
  "the tag, a ref and `as` are kept": [
    root("margin: 0; margin-top: 3px;", "styled.h3"),
    '<><Root ref={ref} /><Root as="h2" /></>',
    '<><Box ref={ref} component="h3" mx={0} mt={3} mb={0} /><Box component="h2" mx={0} mt={3} mb={0} /></>',
  ],
  "a property with a hover of its own stays in the module": [
    UI + root(`color: ${BRAND}; top: 0; :hover, &:focus { color: \${alpha("brand", 0.2)}; }`),
    "<Root />",
    "<Box className={S.root} top={0} />",
    `.root { color: ${BRAND}; &:hover, &:focus { color: color-mix(in srgb, ${BRAND}, transparent 80%); } }`,
  ],
  "a breakpoint is a responsive prop for a size, and a query for the rest": [
    root("padding: 8px; @media (min-width: 60em) { padding: 16px; cursor: grab; }"),
    "<Root />",
    '<Box className={S.root} p={{ base: "sm", md: "md" }} />',
    ".root { @media (--breakpoint-min-md) { cursor: grab; } }",
  ],
  "a variant is a conditional prop or a class, and its prop goes": [
    root("opacity: ${(p) => (p.isOn ? 1 : 0.5)}; ${({ isOn }) => isOn && css`cursor: grab;`}"),
    "<Root isOn={a || b} />",
    "<Box className={cx({ [S.rootOn]: (a || b) })} opacity={(a || b) ? 1 : 0.5} />",
    ".rootOn { cursor: grab; }",
  ],
  "a prop's default applies where a use leaves it out": [
    root('cursor: ${({ look = "link" }) => (look === "link" ? "pointer" : "text")};'),
    "<><Root /><Root look={look} /></>",
    '<><div className={cx(S.root, S.rootWithoutLookOrLink)} /><div className={cx(S.root, { [S.rootWithoutLookOrLink]: look === undefined || look === "link" })} /></>',
    ".root { cursor: text; } .rootWithoutLookOrLink { cursor: pointer; }",
  ],
  "a later style still beats an earlier variant": [
    root("${(p) => p.isOn && css`border: 0;`} border-width: 1px;"),
    "<Root isOn={on} />",
    "<div className={cx(S.root, { [S.rootOn]: on })} />",
    ".rootOn { border: 0; } .root { border-width: 1px; }",
  ],
  "a run-time value is a prop, an inline style or a custom property": [
    root("width: ${(p) => p.n}px; border-radius: ${(p) => p.n / 2}px; &::after { top: -${(p) => p.n}px; }"),
    "<Root n={size} />",
    '<Box className={S.root} w={size} style={{ borderRadius: `${size / 2}px`, "--root-n": `${size}px` }} />',
    ".root { &::after { top: calc(-1 * var(--root-n)); } }",
  ],
  "a property's name can be a variant": [root("${(p) => p.side}: 0;"), '<Root side="left" />', "<Box left={0} />"],
  "keyframes and comments move to the module": [
    `const spin = keyframes\`to { rotate: 1turn; }\`;\n// Shown while it loads.\n${root("\n/* Slow. */\nanimation: ${spin} 2s;\n")}`,
    "<Root />",
    "<div className={S.root} />",
    "@keyframes spin { to { rotate: 1turn; } } /* Shown while it loads. */ .root { /* Slow. */ animation: spin 2s; }",
  ],
  "a parent's hover reveals a child": [
    `export const Tools = styled.span\`opacity: 0;\`;\n${root("&:hover ${Tools} { opacity: 1; }")}`,
    "<Root><Tools /></Root>",
    "<div className={S.root}><span className={S.tools} /></div>",
    ".tools { opacity: 0; } .root { &:hover .tools { opacity: 1; } }",
  ],
  "a component that takes style props gets them, and another gets a class": [
    `${UI}export const Sign = styled(Icon)\`top: 0;\`;\n${root("top: 0;", "styled(Paper)")}`,
    '<Root><Sign name="x" /></Root>',
    '<Paper className={S.root}><Icon top={0} name="x" /></Paper>',
    ".root { top: 0; }",
  ],
  "a base that two components extend is one class": [
    `const Base = styled.b\`cursor: grab;\`;\nexport const A = styled(Base)\`top: 0;\`;\nexport const B = styled(Base)\`cursor: text;\`;`,
    "<A><B /></A>",
    '<Box component="b" className={S.base} top={0}><b className={cx(S.base, S.b)} /></Box>',
    ".base { cursor: grab; } .b { cursor: text; }",
  ],
  "a class is doubled to beat the Emotion rule of what it wraps": [
    `export const Base = styled.b\`top: 1px; p { top: 0; }\`;\n${root("top: 0;", "styled(Base)")}`,
    "<Root />",
    "<Base className={S.root} />",
    ".root.root { top: 0; }",
  ],
  "a class or a style from outside can still win": [
    root("top: 0;"),
    "<Root className={className} style={style} />",
    "<div className={cx(S.root, className)} style={style} />",
    ".root { top: 0; }",
  ],
  "an attribute that Box would take for its own keeps the tag": [
    root("top: 0;", "styled.input"),
    "<Root size={3} />",
    "<input className={S.root} size={3} />",
    ".root { top: 0; }",
  ],
};

for (const [name, [definitions, use, jsx, css]] of Object.entries(CASES)) {
  test(name, async () => {
    const result = await convert(definitions, use);
    expect([result.jsx, result.css], JSON.stringify(result.left)).toEqual([jsx, css]);
  });
}

test("a class name in a spread is joined", async () => {
  const head = "(props: HTMLAttributes<HTMLDivElement>) =>";
  const { jsx } = await convert(root("top: 0;"), "<Root {...props} />", { head });
  expect(jsx).toBe("<div {...props} className={cx(S.root, props.className)} />");
});

test("a length that is only near a token snaps if asked", async () => {
  const jsxOf = async (snaps) => (await convert(root("margin-top: 15px;"), "<Root />", { snaps })).jsx;
  expect([await jsxOf(false), await jsxOf(true)]).toEqual(["<Box mt={15} />", '<Box mt="md" />']);
});

test("the safer forms", async () => {
  const cssOf = async (form) =>
    (await convert(root("top: 0;"), "<Root />", { forms: new Map([[`${FOLDER}Card.styled.tsx#Root`, form]]) })).css;
  expect([await cssOf("module"), await cssOf("doubled class")]).toEqual([
    ".root { top: 0; }",
    ".root.root { top: 0; }",
  ]);
});

test("a plain Mantine app gets its own imports and no token that it lacks, and an app without gets modules", async () => {
  const around = { "package.json": '{ "dependencies": { "@mantine/core": "8" } }' };
  const { files } = await convert(root("padding: 16px; color: red;"), "<Root />", { around });
  expect(files["Card.tsx"]).toMatch(
    /^import \{ Box \} from "@mantine\/core";[^]*<Box className=\{S.root\} p=\{16\} \/>/,
  );
  expect((await convert(root("top: 0;"), "<Root />", { around: {} })).jsx).toBe("<div className={S.root} />");
});

test("a component that a spec renders with no provider gets no Mantine", async () => {
  const files = { "Card.spec.tsx": 'import { render } from "@testing-library/react";\nimport { Card } from "./Card";' };
  expect((await convert(root("top: 0;"), "<Root />", { files })).jsx).toBe("<div className={S.root} />");
});

test("a block that several files share is one class, and goes with its last user", async () => {
  const user = (name) => ({
    [`${name}.jsx`]: `import styled from "@emotion/styled";\nimport { cut } from "./text.styled";\nconst Root = styled.p\`\${cut};\`;\nexport const ${name} = () => <Root />;\n`,
  });
  const { files } = await convertFiles({
    "text.styled.ts": 'import { css } from "@emotion/react";\nexport const cut = css`overflow: hidden;`;\n',
    ...user("A"),
    ...user("B"),
  });
  expect(files).toMatchObject({ "text.styled.ts": null, "text.module.css": ".cut {\n  overflow: hidden;\n}\n" });
  expect(files["B.jsx"]).toBe(
    'import TextS from "./text.module.css";\nexport const B = () => <p className={TextS.cut} />;\n',
  );
});

test("other lines keep their bytes, and only what has become unused goes", async () => {
  const crlf = (text) => text.replaceAll("\n", "\r\n");
  const kept = "const  odd=1 ;\nexport const List = styled.ul`li { left: 0 }`;\n";
  const { files } = await convertFiles({
    "Card.styled.tsx": crlf(
      `${EMOTION}\nconst GAP = 3;\n\ninterface Props {}\n\n${root("top: ${GAP}px; cursor: grab;", "styled.div<Props>")}\n\n${kept}`,
    ),
    "Card.module.css": crlf(".root {}\n"),
    "Card.tsx": crlf(
      "\uFEFFimport { List, Root } from './Card.styled'\n\nconst Box=1\nexport const Card=()=><Root  id='a'><List/></Root>\n",
    ),
  });
  expect(files).toEqual({
    "Card.styled.tsx": crlf(`${EMOTION}\n${kept}`),
    "Card.module.css": crlf(".root {}\n\n.root2 {\n  cursor: grab;\n}\n"),
    "Card.tsx": crlf(
      "\uFEFFimport { Box as MantineBox } from 'metabase/ui'\n\nimport S from './Card.module.css'\nimport { List } from './Card.styled'\n\nconst Box=1\nexport const Card=()=><MantineBox className={S.root2} top={3}  id='a'><List/></MantineBox>\n",
    ),
  });
});

const LEFT = {
  "styles a descendant: & p": [root("p { top: 0; }")],
  "depends on theme.isDark": [root("top: ${(p) => (p.theme.isDark ? 0 : 1)}px;")],
  "computes a value with measure()": [`import { measure } from "lib";\n${root("top: ${measure()};")}`],
  "has the colour #123456": [root("color: #123456;")],
  "uses the colour gone": [root("color: var(--mb-color-gone);")],
  "uses the global animation fade": [root("animation: fade 1s;")],
  "has a relative address": [root("background: url(a.png);")],
  "depends on @supports": [root("\n@supports (top: 0) { top: 0; }")],
  "is written as an object": ["export const Root = styled.div({ top: 0 });"],
  "is used as a value": [root("top: 0;"), "<Menu target={Root} />"],
  "is rendered as another component": [root("top: 0;"), "<Root as={Link} />"],
  "may get a class name from a spread": [root("top: 0;"), "<Root {...listeners} />"],
  "may get its prop isOn from a spread": [root("top: ${(p) => (p.isOn ? 0 : 1)}px;"), "<Root {...rest} />"],
  "is exported again": [root("top: 0;"), "<Root />", { "index.ts": 'export * from "./Card.styled";' }],
  "whose props have no className": [
    `import { Row } from "./Row";\n${root("top: 0;", "styled(Row)")}`,
    "<Root />",
    { "Row.tsx": "export const Row = ({ id }: { id: string }) => <p id={id} />;" },
  ],
};

for (const [reason, [definitions, jsx = "<Root />", files]] of Object.entries(LEFT)) {
  test(`a component stays if it ${reason}`, async () => {
    const result = await convert(definitions, jsx, { files });
    expect([result.left, result.files]).toEqual([{ Root: expect.stringContaining(reason) }, {}]);
  });
}

test("what a component that stays builds on stays too, and its neighbour does not", async () => {
  const definitions = `export const Base = styled.b\`top: 0;\`;\nexport const Free = styled.i\`top: 0;\`;\n${root("p { top: 0; }", "styled(Base)")}`;
  const { left, jsx } = await convert(definitions, "<Root><Base /><Free /></Root>");
  expect([left.Base, jsx]).toEqual([
    "is extended by Root, which stays",
    "<Root><Base /><i className={S.free} /></Root>",
  ]);
});
