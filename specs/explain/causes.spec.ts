import { expect } from "@playwright/test";
import { explainPair } from "../../src/explain/explain-pair.js";
import { brief, test } from "./small-site.js";

const rows = (count, row) => Array.from({ length: count }, (_, at) => row(at)).join("");
const CARD = `<div class="card"><h3>Revenue</h3><p>Up <b>4%</b></p></div>`;
const ROW = `<div class="row"><i>One</i><i>Two</i></div>`;

// Each case: the page, the stylesheet on each side, and every cause that is expected.
const STYLE_CASES = {
  "a padding that moves 200 elements is one cause": [
    `<div class="top">Top</div><div class="list">${rows(200, (at) => `<span>${at}</span> `)}</div>`,
    [".top { padding: 4px }", ".top { padding: 9px }"],
    ['div "Top" padding 4px → 9px @1'],
  ],
  "an inherited colour is blamed where it is set": [
    CARD,
    [".card { color: red }\nb { border: 1px solid }", ".card { color: blue }\nb { border: 1px solid }"],
    ['div "Revenue" color #ff0000 → #0000ff @1'],
  ],
  "repeated instances fold into one line": [
    rows(3, () => CARD),
    ["h3 { margin: 0 }\n.card { border: 1px solid red }", "h3 { margin: 0 }\n.card { border: 1px solid blue }"],
    ['div "Revenue" ×3 border-color #ff0000 → #0000ff @2'],
  ],
  "a deleted declaration is given where it stood": [
    CARD,
    ["h3 {\n  color: red;\n  margin-left: 8px;\n}", "h3 {\n  color: red;\n}"],
    ['h3 "Revenue" margin-left 8px → 0px @3 before'],
  ],
  "what a deleted declaration uncovers is not blamed": [
    CARD,
    [".card h3 { color: red }\nh3 { color: blue }", "h3 { margin-left: 0; color: blue }"],
    ['h3 "Revenue" color #ff0000 → #0000ff @1 before'],
  ],
  "lengths in em follow the font size": [
    CARD,
    ["h3 { padding: 1em }\nh3 { font-size: 14px }", "h3 { padding: 1em }\nh3 { font-size: 18px }"],
    ['h3 "Revenue" font-size 14px → 18px @2'],
  ],
  "a row that became a column is one cause": [
    ROW,
    [".row { display: flex; gap: 8px }", ".row { display: flex; gap: 8px;\nflex-direction: column }"],
    ['div "One" flex-direction row → column @2'],
  ],
  "an alignment": [
    ROW,
    [".row { display: flex }", ".row { display: flex; justify-content: flex-end }"],
    ['div "One" justify-content normal → flex-end @1'],
  ],
  "a centred text": [
    CARD,
    ["p { text-align: center }", "p { color: #000 }"],
    ['p "Up" text-align center → left @1 before'],
  ],
  "a line height": [
    CARD,
    ["h3 { line-height: 20px }", "h3 { line-height: 24px }"],
    ['h3 "Revenue" line-height 20px → 24px @1'],
  ],
  "a hidden element is not also a removed one": [
    CARD,
    ["p { color: red }", "p { color: red; display: none }"],
    ['p in div "Revenue" display block → none @1'],
  ],
  "two unrelated changes are both named": [
    CARD + ROW,
    [
      "h3 { padding-top: 2px }\n.row { display: flex }",
      "h3 { padding-top: 8px }\n.row { display: flex; justify-content: center }",
    ],
    ['h3 "Revenue" padding-top 2px → 8px @1', 'div "One" justify-content normal → center @2'],
  ],
  "a pseudo-element": [
    CARD,
    ['h3::before { content: "*"; color: red }', 'h3::before { content: "*"; color: blue }'],
    ['h3 "Revenue" ::before color #ff0000 → #0000ff @1'],
  ],
  "importance, layers, nesting and media queries decide the winner": [
    CARD,
    ["red", "blue"].map(
      (colour) =>
        `@layer base { .card h3 { color: green } }\n:where(.card) { & h3 { color: ${colour} !important } }\n` +
        `.card h3 { color: gray }\n@media (min-width: 900px) { .card h3 { color: ${colour} !important } }`,
    ),
    ['h3 "Revenue" color #ff0000 → #0000ff @2'],
  ],
};

for (const [name, [html, css, expected]] of Object.entries(STYLE_CASES)) {
  test(name, async ({ compare }) => {
    const { causes, explained } = await compare({ html, css });
    expect(causes.map(brief)).toEqual(expected);
    expect(explained).toBe(true);
  });
}

test("new classes, tags and wrappers, and margins turned into a gap, are not causes", async ({ compare }) => {
  const { causes, explained } = await compare({
    html: [
      `<div class="a"><div class="b">Title</div><div class="b">Body</div><div class="c">End</div></div>`,
      `<section class="x"><div class="y"><p><span>Title</span></p><p>Body</p><p class="z">End</p></div></section>`,
    ],
    css: [
      ".a { padding: 8px }\n.b { margin-bottom: 8px }\n.c { padding-top: 2px }",
      ".y { display: flex; flex-direction: column; gap: 8px; padding: 8px }\np { margin: 0 }\n.z { padding-top: 7px }",
    ],
  });
  expect(causes.map(brief)).toEqual(['p "End" padding-top 2px → 7px @3']);
  expect(explained).toBe(true);
});

test("a new wrapper's padding is a cause", async ({ compare }) => {
  const { causes } = await compare({
    html: ["<p>One</p><p>Two</p>", `<p>One</p><div class="new"><p>Two</p></div>`],
    css: ["", ".new { padding-left: 12px }"],
  });
  expect(causes.map(brief)).toEqual(['div "Two" padding-left 0px → 12px @1']);
});

test("tokens are named, and a token's new value is blamed on its definition", async ({ compare }) => {
  const sheet = (line, ink) =>
    `:root { --line: red; --edge: blue }\n:root { --ink: ${ink} }\nh3 { border: 1px solid var(${line}) }\np { color: var(--ink) }`;
  const { causes } = await compare({ html: CARD, css: [sheet("--line", "green"), sheet("--edge", "gray")] });
  expect(causes.map((cause) => [cause.property, cause.beforeToken, cause.afterToken, cause.source.line])).toEqual([
    ["border-color", "--line", "--edge", 3],
    ["color", "--ink", "--ink", 2],
  ]);
});

test("a misspelt token is said to be undefined", async ({ compare }) => {
  const css = ["--ink", "--inc"].map((name) => `:root { --ink: red }\nh3 { color: var(${name}) }`);
  const { causes } = await compare({ html: CARD, css });
  expect(causes).toMatchObject([{ source: { file: "src/app.css", line: 2 }, notes: ["--inc is not defined"] }]);
  expect(causes[0].source.side).toBeUndefined();
});

test("a declaration that was carried over but now loses is blamed, with what beats it", async ({ compare }) => {
  const { causes } = await compare({
    html: `<style>.card .title { color: blue }</style><div class="card"><h3 class="title">Revenue</h3></div>`,
    css: [".card h3.title { color: red }", "\n.title { color: red }"],
  });
  expect(causes).toMatchObject([{ source: { line: 2 }, notes: ["overridden by .card .title"] }]);
});

test("a lost hover colour and a lost focus ring are traced to their rules", async ({ compare }) => {
  const html = `<a href="#">Open</a>`;
  const resting = "a { color: black; outline: none }";
  const css = [`${resting}\na:hover { color: red }\na:focus-visible { outline: 2px solid blue }`, `\n${resting}`];
  expect((await compare({ html, css, state: "hover" })).causes.map(brief)).toEqual([
    'a "Open" color #ff0000 → #000000 @2 before',
  ]);
  expect((await compare({ html, css, state: "focus" })).causes.map(brief)).toEqual([
    'a "Open" outline 2px solid #0000ff → none @3 before',
  ]);
});

const CONTENT_CASES = {
  added: ["<p>One</p><p>Three</p>", "<p>One</p><p>Two</p><p>Three</p>", 'p "Two" added'],
  removed: ["<p>One</p><p>Two</p><p>Three</p>", "<p>One</p><p>Three</p>", 'p "Two" removed'],
  "re-worded": ["<p>One</p><p>Two</p>", "<p>One</p><p>Second</p>", 'p "Second" text Two → Second'],
  reordered: ["<p>One</p><p>Two</p><p>Three</p>", "<p>Two</p><p>Three</p><p>One</p>", 'p "One" moved'],
};

for (const [name, [before, after, expected]] of Object.entries(CONTENT_CASES)) {
  test(`an element that was ${name} is the only cause`, async ({ compare }) => {
    const { causes, explained } = await compare({ html: [before, after], css: "" });
    expect(causes.map(brief)).toEqual([expected]);
    expect(explained).toBe(false);
  });
}

const paint = (colour) =>
  `<canvas width="40" height="20"></canvas><script>with (document.querySelector("canvas").getContext("2d")) { fillStyle = "${colour}"; fillRect(0, 0, 40, 20) }</script>`;
const NOISE = {
  "a random text": ["<p>Hello</p>", "<p>Howdy</p>"],
  "a moving element": [3, 9].map((left) => `<p style="position: relative; left: ${left}px">Dot</p>`),
  "a random width": [30, 90].map((width) => `<p style="background: red; height: 9px; width: ${width}px"></p>`),
  "a canvas": [paint("red"), paint("blue")],
  "a field's value": ["1", "2"].map((value) => `<input value="${value}">`),
};

for (const [name, noise] of Object.entries(NOISE)) {
  test(`${name} within the reach of a real change leaves the pair unexplained`, async ({ compare }) => {
    const { causes, explained } = await compare({
      html: noise.map((varying) => `<div class="card">Top${varying}</div>`),
      css: [4, 9].map((padding) => `.card { background: #eee; padding: ${padding}px }`),
    });
    expect(brief(causes[0])).toBe('div "Top" padding 4px → 9px @1');
    expect(explained).toBe(false);
  });
}

test("pixels that nothing accounts for are unknown, not guessed", async ({ compare }) => {
  const { causes, explained } = await compare({ html: [paint("red"), paint("blue")], css: ["p { color: red }", ""] });
  expect(causes).toMatchObject([{ kind: "unknown", element: "canvas", source: null }]);
  expect(explained).toBe(false);
});

test("a style from a file that did not change has no source and explains nothing", async ({ compare }) => {
  const { causes, explained } = await compare({
    html: CARD,
    css: ["h3 { color: red }", "h3 { color: blue }"],
    changes: [],
  });
  expect(causes).toMatchObject([{ property: "color", source: null }]);
  expect(explained).toBe(false);
});

test("regions and boxes are in the pixels of a cropped and scaled image", async ({ compare }) => {
  const css = ["red", "blue"].map((fill) => `p { margin: 50px 100px; width: 20px; height: 10px; background: ${fill} }`);
  const { before, after, changes } = await compare({ html: "<p></p>", css });
  const box = { x: 20, y: 20, width: 40, height: 20 };
  const crop = { regions: [box], origin: { x: 90, y: 40 }, scale: 2 };
  expect(explainPair({ before, after, changes, state: "default", ...crop })).toMatchObject({
    causes: [{ boxes: [box], regions: [0] }],
    explained: true,
  });
});
