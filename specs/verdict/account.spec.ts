import { expect, test } from "@playwright/test";
import { lacksTest } from "../../src/explain/served-rules.js";
import { joinAccounts, renderedFiles } from "../../src/model/account.js";
import { concludeRun } from "../../src/verdict/account/conclude.js";
import { evaluate, findEnvironment } from "../../src/verdict/account/media.js";
import { partsOf } from "../../src/verdict/account/parts.js";
import { sightPart } from "../../src/verdict/account/sight-part.js";

const styled = (css) => `import styled from "@emotion/styled";\nexport const Card = styled.div\`\n${css}\n\`;`;
const component = (text) => `export function Title() {\n  return <h2>${text}</h2>;\n}`;

for (const [title, path, before, after, parts] of [
  ["an altered declaration is one part", "a.css", "a { color: red }", "a { color: blue }", ["after color: blue"]],
  ["a deleted one belongs to the old side", "a.css", "a { top: 0; left: 0 }", "a { top: 0 }", ["before left: 0"]],
  ["a comment is none", "a.css", "a { top: 0 }", "/* Pinned. */\na {\n  top: 0;\n}", []],
  ["a new order cannot be traced", "a.css", "a { top: 0 } b { top: 1px }", "b { top: 1px } a { top: 0 }", ["code"]],
  ["a stylesheet that does not parse cannot be traced", "a.css", "a { top: 0 }", "a { top: 0", ["code"]],
  ["a template is read", "a.tsx", styled("&:hover { color: red; }"), styled(""), ["before color: red"]],
  ["an edited component is one", "a.tsx", component("Old"), component("New"), ["component"]],
  ["a hook cannot be traced", "a.ts", "export const useA = () => 1;", "export const useA = () => 2;", ["code"]],
  ["nor can an effect beside a component", "a.tsx", component("A"), `${component("A")}\nstart();`, ["code"]],
  ["a new constant, or a deleted re-export, is none", "a.ts", 'export * from "./b";', "export const A = 1;", []],
  ["a type is none", "a.ts", "export type A = 1;", "export type A = 2;", []],
  ["an image is one", "a.png", null, null, ["asset"]],
  ["a document is none", "README.md", "Old", "New", []],
]) {
  test(`parts: ${title}`, () => {
    const found = partsOf([{ path, status: "modified", before, after }]);
    const names = found.map(({ kind, side, text }) => (kind === "declaration" ? `${side} ${text}` : kind));
    expect(names).toEqual(parts);
  });
}

test("a neighbour that an edit to its file only renamed is not taken for the edit", () => {
  const declaration = { property: "cursor", value: "pointer" };
  const served = (selector) => ({ rule: { selectors: [selector], declarations: [declaration] }, declaration });
  const isLacking = lacksTest({ sheets: [{ rules: [served(".css-1026cld-Link").rule] }] }, "cursor");
  expect([".css-r4mx75-Link", ".css-r4mx75-Button", ".css-r4mx75"].map(served).map(isLacking)).toEqual([
    false,
    true,
    true,
  ]);
});

const DESKTOP = { width: 1280, height: 900, theme: "light", feature: undefined };

for (const [query, answer] of [
  ["(min-width: 80em)", true],
  ["screen and (max-width: 1279.5px)", false],
  ["(400px <= width < 1280px), (orientation: landscape)", true],
  ["not all and (hover: hover)", false],
  ["print", false],
  ["(min-resolution: 2dppx)", undefined],
]) {
  test(`@media ${query} is ${answer} on the desktop`, () => expect(evaluate(`@media ${query}`, DESKTOP)).toBe(answer));
}

test("the nearest window that meets the conditions is found, if there is one", () => {
  expect(findEnvironment(DESKTOP, [], [["@media (min-width: 40em)"]])).toEqual({ ...DESKTOP, width: 639 });
  expect(findEnvironment(DESKTOP, ["@media (max-height: 500px) and (hover: none)"], [])).toEqual({
    ...DESKTOP,
    height: 500,
    feature: "touch",
  });
  expect(findEnvironment(DESKTOP, ["@media (min-width: 900px)"], [["@media (min-width: 800px)"]])).toBeUndefined();
});

const part = (status, file = "a.css") => ({ kind: "declaration", file, line: 1, text: "top: 0", status });

for (const [statuses, pixels, demands, expected] of [
  [["seen", "unseen"], "same", {}, "same"],
  [["overridden"], "same", {}, "same"],
  [["unknown", "unseen"], "same", {}, "same"],
  [["unseen"], "same", {}, "error"],
  [["unseen"], "unstable", {}, "error"],
  [["unseen"], "changed", {}, "changed"],
  [["unseen"], "same", { allowEmpty: true }, "empty"],
  [["unseen"], "same", { allowEmpty: true, requireSeen: true }, "error"],
  [["seen", "unseen"], "same", { requireSeen: true }, "error"],
  [["seen", "unknown"], "same", { requireSeen: true }, "same"],
]) {
  test(`${statuses} with ${pixels} pixels and ${JSON.stringify(demands)} is ${expected}`, () => {
    const account = statuses.map((status) => part(status));
    const shot = { status: pixels, comparisons: [{ status: pixels }], run: { codeDiffers: true } };
    expect(concludeRun({ ...shot, account, errors: [], warnings: [] }, demands).status).toBe(expected);
  });
}

test("one page that shows a part is enough, and unseen takes the word of all", () => {
  const pageOf = (...statuses) => statuses.map((status, at) => part(status, `${at}.css`));
  const account = joinAccounts([pageOf("unseen", "unseen", "unseen"), pageOf("seen", "unknown", "unseen")]);
  expect(renderedFiles(["0.css", "1.css", "2.css"], account).map(({ rendered }) => rendered)).toEqual([
    true,
    null,
    false,
  ]);
});

const ELSEWHERE = { file: "Other.styled.tsx", line: 3 };

for (const [title, owner, className, extras, status] of [
  ["a rule with no source map", "Card", "r1", {}, "seen"],
  ["a rule that Mantine makes from a responsive prop", "Card", "r1", { fromProps: true }, "unseen"],
  ["a rule with another component's label", "IFrame", "css-1a2b3c-Other", ELSEWHERE, "unseen"],
  ["another file's rule without its mixin's label", "inRow", "css-1a2b3c-Other", ELSEWHERE, "unseen"],
  ["another file's rule with its mixin's label", "inRow", "css-1a2b3c-inRow-Other", ELSEWHERE, "seen"],
]) {
  test(`a deleted declaration is ${status} if only "before" has ${title}`, () => {
    const box = { x: 0, y: 0, width: 100, height: 100 };
    const { fromProps, ...place } = extras;
    const declarations = [{ property: "display", value: "flex", ...place }];
    const pageWith = (rules) => ({
      nodes: [{ parent: -1, tag: "html", box, style: 0, attributes: { class: className } }],
      styles: [{ display: "flex" }],
      sites: [],
      mountedFiles: [],
      conditions: [],
      sheets: [{ layers: [], rules }],
    });
    const before = styled("display: flex;").replace("Card", owner);
    const parts = partsOf([{ path: "Card.styled.tsx", status: "deleted", before, after: null }]);
    const observation = pageWith([{ fromProps, selectors: [`.${className}`], declarations }]);
    const view = { observation, counterpart: pageWith([]), picture: box, viewport: box, layoutHeight: 100 };

    expect(parts.map((part) => sightPart(part, parts, view).status)).toEqual([status]);
  });
}
