// Causes on pages whose build says little, or says it wrongly.
import { expect } from "@playwright/test";
import { explainPair } from "../../src/explain/explain-pair.js";
import { brief, test } from "./small-site.js";

const edit = (path, before, after) => ({ path, before, after, status: "modified" });
const fromVite = (file, css) => `<style data-vite-dev-id="${file}">${css}</style>`;
const placeOf = ({ source }) => source && `${source.file}:${source.line}`;
const both = (make) => ["red", "blue"].map(make);

test("a build step that moves lines does not move the source", async ({ compare }) => {
  const source = (colour) => `@tailwind base;\n.other { color: ${colour} }\n.title {\n  color: ${colour};\n}`;
  const { causes } = await compare({
    html: both(
      (colour) => `${fromVite("src/a.css", `${"\n".repeat(4000)}.title { color: ${colour} }`)}<p class="title">Hi`,
    ),
    css: "",
    changes: [edit("src/a.css", ...both(source))],
  });
  expect(causes.map(placeOf)).toEqual(["src/a.css:4"]);
});

test("a Vue component's style block is found under its template", async ({ compare }) => {
  const source = (colour) =>
    `<template>\n<p class="title" />\n</template>\n<style scoped>\n.title { color: ${colour} }\n</style>`;
  const served = (colour) => fromVite("src/A.vue?vue&type=style", `\n.title[data-v-1a] { color: ${colour} }`);
  const { causes } = await compare({
    html: both((colour) => `${served(colour)}<p class="title" data-v-1a>Hi`),
    css: "",
    changes: [edit("src/A.vue", ...both(source))],
  });
  expect(causes.map(placeOf)).toEqual(["src/A.vue:5"]);
});

test("a map that has only the first line of each rule, as Lightning CSS writes it", async ({ compare }) => {
  const source = (colour) => `.title {\n  top: 0;\n  color: ${colour};\n}`;
  const map = (colour) => ({ version: 3, sources: ["src/a.css"], sourcesContent: [source(colour)], mappings: "AAAA" });
  const served = (colour) =>
    `<style>.title {\n  color: ${colour};\n  top: 0;\n}\n/*# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map(colour)))} */</style>`;
  // A second file with the same edit, so that the diff alone cannot tell.
  const changes = ["src/a.css", "src/b.css"].map((path) => edit(path, ...both(source)));
  const { causes } = await compare({
    html: both((colour) => `${served(colour)}<p class="title">Hi`),
    css: "",
    changes,
  });
  expect(causes.map(placeOf)).toEqual(["src/a.css:3"]);
});

test("an SVG file that SVGR made into a component is the cause of its shapes", async ({ compare }) => {
  const page = (colour) => `<svg id="tree" width="20" height="20"><rect width="20" height="20" fill="${colour}"/></svg>
    <script>tree.__reactFiber$a = { type: "svg", return: null, _debugOwner: { name: "SvgPineTree" } }</script>`;
  const { causes } = await compare({ html: both(page), css: "", changes: [edit("img/pine_tree.svg", "a", "b")] });
  expect(causes.map(placeOf)).toEqual(["img/pine_tree.svg:1"]);
});

test("a rule that its file does not hold gets no line in that file", async ({ compare }) => {
  const { causes } = await compare({
    html: both((colour) => `${fromVite("src/a.css", `.made { color: ${colour} }`)}<p class="made">Hi`),
    css: "",
    changes: [edit("src/a.css", "@tailwind a;", "@tailwind b;")],
  });
  expect(causes.map(placeOf)).toEqual([null]);
});

test("a swapped utility class is found on its line", async ({ compare }) => {
  const jsx = (size) => `<a className="md:p-${size}" />\n<p className="md:p-${size} bold">Hi</p>`;
  const { causes } = await compare({
    html: [1, 2].map((size) => `<p class="md:p-${size} bold">Hi`),
    css: String.raw`.md\:p-1 { padding: 4px } .md\:p-2 { padding: 8px }`,
    changes: [edit("src/A.tsx", jsx(1), jsx(2))],
  });
  expect(causes.map(placeOf)).toEqual(["src/A.tsx:2"]);
  expect(causes[0].diff.map(({ sign, line }) => sign + line)).toContain("+2");
});

test("of two equal edits with no source map, the one in the right block is named", async ({ compare }) => {
  const blocks = (colour) =>
    `const A = styled.p\`\n  top: 0;\n  color: ${colour};\n\`;\nconst B = styled.p\`\n  left: 0;\n  color: ${colour};\n\`;`;
  const { causes } = await compare({
    html: both((colour) => `<style>.css-${colour}{left:0;color:${colour};}</style><p class="css-${colour}">Hi`),
    css: "",
    changes: [edit("src/A.tsx", ...both(blocks))],
  });
  expect(causes.map(placeOf)).toEqual(["src/A.tsx:7"]);
});

test("with no line for JSX, as in React 19, the component is named and its prop is found in the diff", async ({
  compare,
}) => {
  const fiber = `const Card = function Card() {}; const owner = { type: Card, return: null };
    document.querySelector("p").__reactFiber$x = { type: "p", return: owner, _debugOwner: owner, memoizedProps: {} }`;
  const { causes } = await compare({
    html: [4, 9].map((px) => `<p style="padding: ${px}px">Hi</p><script>${fiber}</script>`),
    css: "",
    changes: [edit("src/Card.tsx", "\n<Box p={4} />", "\n<Box p={9} />")],
  });
  expect(causes).toMatchObject([
    { element: 'Card "Hi"', component: "Card", source: { file: "src/Card.tsx", line: 2 } },
  ]);
});

test("an edited image is the cause of its element", async ({ compare }) => {
  const svg = (colour) =>
    `<svg xmlns='http://www.w3.org/2000/svg' width='30' height='30'><rect width='30' height='30' fill='${colour}'/></svg>`;
  const { causes } = await compare({
    html: both((colour) => `<img alt="Logo" src="data:image/svg+xml,${svg(colour)}">`),
    css: "",
    changes: [edit("src/logo.svg", ...both(svg))],
  });
  expect(causes).toMatchObject([{ element: 'img "Logo"', property: "src", source: { file: "src/logo.svg" } }]);
});

test("a reversed row that became a column is named", async ({ compare }) => {
  const css = ["row-reverse", "column"].map(
    (way) => `div { display: flex; gap: 9px;\nflex-direction: ${way} } i { flex: 1 }`,
  );
  const { causes } = await compare({ html: "<div><i>One</i><i>Two</i></div>", css });
  expect(causes.map(brief)).toEqual(['div "One" flex-direction row-reverse → column @2']);
});

test("an altered declaration with no effect is a cause, after those that have one", async ({ compare }) => {
  const css = ["p { min-width: 1px }\np { color: red }", "p { min-width: 2px }\np { color: blue }"];
  const { causes } = await compare({ html: "<p>Hi", css });
  expect(causes.map(({ property, regions }) => [property, regions.length > 0])).toEqual([
    ["color", true],
    ["min-width", false],
  ]);
});

test("what a padding does to a pseudo-element and to a measuring node is no cause", async ({ compare }) => {
  const { causes } = await compare({
    html: [380, 340].map(
      (width) => `<div>Hi<b style="position: absolute; left: -9999px; width: ${width}px">${width}</b></div>`,
    ),
    css: [10, 30].map(
      (px) => `div { padding: 0 ${px}px }\ndiv::after { content: ""; display: block; border-top: 1px solid }`,
    ),
  });
  expect(causes.map(brief)).toEqual(['div "Hi" padding 0px 10px → 0px 30px @1']);
});

test("the strip by which a page grew belongs to what made it grow", async ({ compare }) => {
  const shot = await compare({ html: "<p>Hi", css: ["p { padding-top: 1px }", "p { padding-top: 9px }"] });
  const regions = [...shot.regions, { x: 0, y: 300, width: 400, height: 8 }];
  const { causes } = explainPair({
    ...shot,
    regions,
    shared: { width: 400, height: 300 },
    origin: { x: 0, y: 0 },
    scale: 1,
  });
  expect(causes).toMatchObject([{ property: "padding-top", regions: regions.map((_, at) => at) }]);
});

const LOSSES = {
  "Emotion's Root": [
    [
      '<style>.css-1a2b3c-Root { color: red }</style><p class="css-1a2b3c-Root">Hi',
      '<style>.css-1a2b3c-Root { color: blue }</style><p class="own css-1a2b3c-Root">Hi',
    ],
    ["", "\n.own { color: #f00 }"],
  ],
  '.text[data-size="md"]': [
    ['<p style="line-height: 40px">Hi', '<p class="own text" data-size="md">Hi'],
    [
      '.text[data-size="md"] { line-height: 20px }\n',
      '.text[data-size="md"] { line-height: 20px }\n.own { line-height: 2.5rem }',
    ],
  ],
  "an inline style": [
    ['<a href="#">Hi</a>', '<a href="#" style="color: black">Hi</a>'],
    ["a { color: black } a:hover { color: red }", "\n[href]:hover { color: #f00 }"],
    "hover",
  ],
};

for (const [winner, [html, css, state]] of Object.entries(LOSSES)) {
  test(`a new declaration that loses to ${winner} is named with it`, async ({ compare }) => {
    const { causes } = await compare({ html, css, state });
    expect(causes[0].source).toEqual({ file: "src/app.css", line: 2 });
    expect(causes[0].notes[0]).toContain(`overridden by ${winner}`);
  });
}

test("a colour that reaches Mantine by value is called by the app's name for it", async ({ compare }) => {
  const tokens = ":root { --app-color-quiet: gray; --app-quiet: red; --mantine-color-quiet-text: gray }\n";
  const css = ["red", "var(--mantine-color-quiet-text)"].map((value) => `${tokens}p { color: ${value} }`);
  expect((await compare({ html: "<p>Hi", css })).causes[0].afterToken).toBe("--app-color-quiet");
});
