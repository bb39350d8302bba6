import { expect } from "@playwright/test";
import { pageFindings } from "../../src/explain/findings.js";
import { test } from "./small-site.js";

const THEMES = `:root { --ink: #222; --paper: #fff; --space: 8px; background: var(--paper) }
@media (prefers-color-scheme: dark) { :root { --ink: #eee; --paper: #111 } }
`;
const NO_ERRORS = { before: [], after: [] };

async function findingsFor(compare, before, after, html = "<h3>Revenue of the year</h3>") {
  const css = [before, after].map((rules) => THEMES + rules);
  const { shots, changes } = await compare({ html, css, themes: ["light", "dark"] });
  return { shots, findings: pageFindings({ page: "/", shots, errors: NO_ERRORS, changes }) };
}

test("a colour fixed at its light value ignores the theme and loses contrast", async ({ compare }) => {
  const { shots, findings } = await findingsFor(compare, "h3 { color: var(--ink) }", "h3 { color: #222 }");
  expect(findings).toMatchObject([
    { rule: "ignores-theme", file: "src/app.css", line: 3, advice: false, page: "/" },
    { rule: "contrast", message: expect.stringMatching(/16\.2 → 1\.1.*\(dark\)/) },
  ]);
  expect(shots[0].causes).toEqual([]);
  expect(shots[1].causes[0].notes).toEqual(["ignores the theme", "contrast 16.2 → 1.1"]);
});

test("a colour that never followed the theme, and was faint already, is no finding", async ({ compare }) => {
  const { shots, findings } = await findingsFor(compare, "h3 { color: #999 }", "h3 { color: #9a9a9a }");
  expect(shots[0].causes).toHaveLength(1);
  expect(findings).toEqual([]);
});

test("a length that snapped onto a token is advice, once for all shots", async ({ compare }) => {
  const { shots, findings } = await findingsFor(compare, "h3 { padding: 10px }", "h3 { padding: var(--space) }");
  expect(findings).toMatchObject([{ rule: "token-snap", advice: true, line: 3 }]);
  expect(shots[0].causes[0].probablyIntended).toBe(true);
});

test("a length that moved further than 2px is no snap", async ({ compare }) => {
  const { shots, findings } = await findingsFor(compare, "h3 { padding: 11px }", "h3 { padding: var(--space) }");
  expect(findings).toEqual([]);
  expect(shots[0].causes[0].probablyIntended).toBe(false);
});

test("new clipping is reported, and old clipping is not", async ({ compare }) => {
  const clipped = (width) => `h3 { overflow: hidden; white-space: nowrap;\nwidth: ${width}px }`;
  expect((await findingsFor(compare, clipped(300), clipped(50))).findings).toMatchObject([
    { rule: "overflow", message: expect.stringContaining("cuts off"), line: 4 },
  ]);
  expect((await findingsFor(compare, clipped(60), clipped(50))).findings).toEqual([]);
});

test("new sideways scroll is reported even when the pixels are the same", async ({ compare }) => {
  const { shots, findings } = await findingsFor(compare, "h3 { width: 300px }", "h3 { width: 450px }");
  expect(shots[0].regions).toEqual([]);
  expect(findings).toMatchObject([{ rule: "overflow", message: "The page now scrolls sideways by 50px.", line: 3 }]);
});

test("only errors that are new are reported, once each", () => {
  const errors = {
    before: ["Failed to load http://localhost:3000/api/card/1?t=5"],
    after: [
      "Failed to load http://localhost:3001/api/card/1?t=6",
      "Boom \u001b[31m!\n  at a",
      "Boom \u001b[31m!\n  at b",
    ],
  };
  expect(pageFindings({ page: "/", shots: [], errors, changes: [] })).toMatchObject([
    { rule: "page-error", message: "New error on the page: Boom !" },
  ]);
});
