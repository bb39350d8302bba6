import { execFileSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@playwright/test";
import { maskFlag } from "../../src/report/digest/remarks.js";
import { renderJunit } from "../../src/report/junit.js";
import { renderMarkdown } from "../../src/report/markdown.js";
import { aligned, painted, wrapped } from "../../src/report/terminal-layout.js";
import { renderTerminal } from "../../src/report/terminal.js";
import { cause, changed, mixedReport, reportOf, reportSaying, same } from "./sample-run.js";

const terminal = (report, columns = 140) => renderTerminal(report, { color: false, columns });

for (const [report, verdict] of [
  [reportOf([same(), same({ theme: "dark" })]), "✓ Same: both comparisons match on /dashboard/1."],
  [reportOf([same({ changedPixels: 2 })]), "✓ Same: the one comparison matches on /dashboard/1, within the tolerance."],
  [reportOf([same(), changed()]), "≠ Changed: 1 of 2 comparisons differs on /dashboard/1."],
  [
    reportOf([same(), changed({ page: "/a" }), changed({ page: "/b" })]),
    "≠ Changed: 2 of 3 comparisons differ on 2 of 3 pages.",
  ],
  [reportOf([same({ status: "new" })]), "+ New: the one comparison has no earlier shot on /dashboard/1."],
  [reportOf([same({ status: "unstable" })]), "~ Unstable: the one comparison varies by itself on /dashboard/1."],
  [reportOf([same()], { errors: ["Both sides got the same code."] }), "! Could not tell: the run failed."],
  [mixedReport(), "! Could not tell: 1 of 7 comparisons failed on /model/4. Also 2 changed, 1 unstable, 1 new."],
  [reportOf([]), "– Nothing to compare: no change reaches the front end."],
]) {
  test(`verdict: ${verdict}`, () => expect(terminal(report).split("\n")[0]).toBe(verdict));
}

test("a new declaration that never takes effect is a note, unless a cause names it", () => {
  const part = { kind: "declaration", ...cause().source, text: "color: red", status: "overridden" };
  const account = [part, { ...part, text: "margin: 0", side: "before" }];
  expect(terminal(reportOf([same()], { account }))).toMatch(
    /Notes\s+\S+module.css:4\s+color: red: overridden by another/,
  );
  expect(terminal(reportOf([changed()], { account }))).not.toContain("overridden");
});

test("one hard-coded colour is one entry, with its line of the diff, and advice comes last", () => {
  const place = { file: "src/CardTitle.module.css", line: 4 };
  const findings = [
    { rule: "style-prop", message: "Use c.", ...place, advice: true },
    ...["raw-color", "ignores-theme", "contrast"].map((rule) => ({ rule, message: "Look.", ...place, advice: false })),
  ];
  const diff = [{ sign: "+", line: 4, code: "color: #303d46;" }];
  const report = reportOf([changed({ causes: [cause({ diff })] })], { findings, warnings: ["Mind."] });
  expect(terminal(report).match(/^[A-Z]\w+$|\+ color.*|\S+: Look/gm)).toEqual([
    "Causes",
    "+ color: #303d46;",
    "raw-color: Look",
    "Warnings",
    "Advice",
  ]);
  expect(renderMarkdown(report)).not.toContain("#### Findings");
});

test("the width and height of one element, at two widths, are one entry", () => {
  const sizes = (px) =>
    ["width", "height"].map((property, line) =>
      cause({ property, before: "8px", after: px, beforeToken: null, source: { file: "a.css", line } }),
    );
  const text = terminal(
    reportOf([changed({ causes: sizes("9px") }), changed({ viewport: "narrow", causes: sizes("7px") })]),
  );
  expect(text.match(/(width|height).*/g)).toEqual(["width × height  8px × 8px → 9px × 9px"]);
});

test("snaps stand apart, and the headline says when they are all there is", () => {
  const snap = cause({ probablyIntended: true, regions: [0, 1], notes: [] });
  const only = terminal(reportOf([changed({ causes: [snap] })]));
  expect(only).toMatch(
    /^≠ Changed: .* Every difference is a length that snapped onto a token\.\n[^]*\nSnapped onto tokens\n/,
  );
  expect(only).not.toContain("Causes");
  expect(terminal(reportOf([changed({ causes: [snap, cause()] })]))).not.toContain("Every difference");
});

test("coverage counts a component's files as one", () => {
  const changedFiles = ["a/Card.tsx", "a/Card.styled.tsx", "a/Card.module.css", "b/Card.tsx"].map((path) => ({
    path,
    rendered: path[0] === "a",
  }));
  expect(terminal(reportOf([same()], { changedFiles }))).toContain(
    "1 of 2 changed components was rendered; not checked: b/Card.tsx.",
  );
});

test("findings about one line stand together", () => {
  const finding = (rule, line) => ({ rule, message: "Look.", file: "a.css", line, advice: false });
  const findings = [finding("raw-color", 2), finding("off-token", 3), finding("contrast", 2)];
  expect(terminal(reportOf([same()], { findings })).match(/[\w-]+(?= +a\.css)/g)).toEqual([
    "raw-color",
    "contrast",
    "off-token",
  ]);
});

test("the terminal has a table, and each cause once with where it shows", () => {
  const text = terminal(reportOf([same(), same({ viewport: "narrow" }), changed(), changed({ viewport: "narrow" })]));
  expect(text.split("\n").slice(3)).toEqual([
    "  /dashboard/1   desktop              narrow",
    "  light          ✓ same               ✓ same",
    "  dark           ≠ changed 1,281 px   ≠ changed 1,281 px",
    "",
    "Causes",
    '  dark, desktop + narrow   h3 "Revenue" and 7 more      color  --mb-color-text-primary (#f2f3f4) → #303d46',
    "                           src/CardTitle.module.css:4   ignores the theme; contrast 15.5 → 1.5",
  ]);
});

test("a token's value is left out when it differs between the shots of one cause", () => {
  const text = terminal(reportOf([changed(), changed({ theme: "light", causes: [cause({ before: "#111111" })] })]));
  expect(text).toMatch(/light \+ dark, desktop .* --mb-color-text-primary → #303d46/);
});

test("causes with other values or in other states stay apart, and the probably intended come last", () => {
  const snap = cause({ property: "gap", probablyIntended: true });
  const text = terminal(
    reportOf([
      changed({ causes: [snap, cause(), cause({ after: "#000", source: { file: "src/Other.module.css", line: 2 } })] }),
      changed({ state: "hover" }),
    ]),
  );
  expect(text.match(/color {2}|gap {2}|hover: /g)).toEqual(["hover: ", "color  ", "color  ", "color  ", "gap  "]);
});

test("noise that has no element gets advice, and no flag to paste", () => {
  const unstable = [{ element: "An area of the page", mask: "", box: { x: 0, y: 0, width: 9, height: 9 } }];
  const report = reportOf([changed({ status: "unstable", causes: [], unstable })]);
  for (const text of [renderTerminal(report, { color: false, columns: 200 }), renderMarkdown(report)]) {
    expect(text).toContain("No element could be named");
    expect(text).not.toContain("<its");
  }
});

test("a narrow terminal loses nothing and wraps", () => {
  const text = terminal(mixedReport(), 80);
  for (const part of [
    "src/CardTitle.module.css:4",
    "probably intended",
    "Advice\n  style-prop",
    `--mask "[data-testid='clock']"`,
    "A list is clipped",
    "A submodule has changes",
    "The page showed an error screen.",
    "2 of 3 changed components were rendered; not checked: src/Banner.module.css.",
  ]) {
    expect(text).toContain(part);
  }
  expect(
    text
      .split("\n")
      .slice(1)
      .filter((line) => line.length > 80),
  ).toEqual([]);
});

test("the home page is not named by a bare slash", () => {
  const finding = {
    rule: "contrast",
    advice: false,
    message: "It fell.",
    suggestion: null,
    file: "a.css",
    line: 2,
    page: "/",
  };
  const text = terminal(reportOf([changed({ page: "/", causes: [cause()] }), same()], { findings: [finding] }));
  expect(text).toMatch(/^ +on \/ +src\/CardTitle/m);
  expect(text).toMatch(/contrast +a\.css:2 +on \/$/m);
});

test("many pages take one row each, and those that match are counted", () => {
  const pages = Array.from({ length: 100 }, (_, index) => (index === 50 ? changed : same)({ page: `/p/${index}` }));
  const text = terminal(reportOf(pages));
  expect(text).toMatch(/\/p\/50 .*≠ changed/);
  expect(text).toContain("99 pages are the same");
  expect(text.split("\n").length).toBeLessThan(15);
});

test("colour changes no word, and a page cannot send the terminal commands", () => {
  const report = reportSaying("a\x1b[2J\x1b]0;title\x07\r\x08\u202eb");
  expect(terminal(report).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  const colored = renderTerminal(report, { color: true, columns: 140 });
  expect(colored).not.toBe(terminal(report));
  expect(stripVTControlCharacters(colored)).toBe(terminal(report));
});

test("columns and line breaks count a wide character as two and an accent as none", () => {
  const plain = (lines) => lines.map((line) => painted(line, false));
  const rows = ["売上", "e\u0301te\u0301", "sales"].map((text) => [{ text }, { text: "|" }]);
  expect(plain(aligned(rows, 0))).toEqual(["売上    |", "e\u0301te\u0301     |", "sales   |"]);
  expect(plain(wrapped("売上 売上 売上", 12, 2))).toEqual(["  売上 売上", "  売上"]);
});

test("wrapping keeps a line's indent, and a long word whole", () => {
  const lines = wrapped("Run:\n\n  git show a/long/path/name", 14, 2).map((line) => painted(line, false));
  expect(lines).toEqual(["  Run:", "    git show", "    a/long/path/name"]);
});

test("the suggested mask reaches the command as one unchanged argument", () => {
  for (const selector of ["#clock > b", `[a='b']`, `[a="it's"]`, "[a='$HOME `echo b` \\ !']"]) {
    const words = execFileSync("sh", ["-c", `printf '%s\\n' ${maskFlag(selector)}`], { encoding: "utf8" });
    expect(words).toBe(`--mask\n${selector}\n`);
  }
});

test("the Markdown has the verdict, table, causes and findings", () => {
  const text = renderMarkdown(mixedReport());
  expect(text).toMatch(/^### ! Could not tell: /);
  expect(text).toContain("| /dashboard/1 | ✓ same | ✓ same | **≠ changed 1,281 px** | **≠ changed 1,281 px** |");
  expect(text).toContain('- `h3 "Revenue"` and 7 more: **color** `--mb-color-text-primary (#f2f3f4)` → `#303d46`');
  expect(text).toContain("<br>raw-color: A raw colour.");
});

test("text in the Markdown makes no tag, link, mention, cell or heading", () => {
  const text = renderMarkdown(reportSaying("<img src=x> [a](b) `c` | @team #12 http://localhost\n# heading"));
  const live = text.replace(/\\.|`` .*? ``(?!`)|<br>/g, "");
  expect(live).not.toMatch(/[<[`]|@team|#12|:\/\/|^# /m);
  const rows = live.split("\n").filter((line) => line.startsWith("|"));
  expect(new Set(rows.map((row) => row.split("|").length)).size).toBe(1);
});

test("the Markdown of a huge run fits a GitHub comment and says what it leaves out", () => {
  const runs = Array.from({ length: 200 }, (_, index) => reportSaying(`${index}${"<語".repeat(300)}`));
  const all = (field) => runs.flatMap((run) => run[field]);
  const shots = all("comparisons").map((shot) => ({ ...shot, viewport: "desktop" }));
  const lists = Object.fromEntries(["findings", "changedFiles", "warnings", "errors"].map((name) => [name, all(name)]));
  const text = renderMarkdown(reportOf(shots, { ...lists, run: runs[0].run }));
  expect(Buffer.byteLength(text)).toBeLessThan(62_000);
  expect(text).toMatch(/And \d+ more in the report/);
});

test("junit.xml is well formed, with one case for each comparison and each run error", async ({ page }) => {
  const parse = (report) =>
    page.evaluate((xml) => {
      const root = new DOMParser().parseFromString(xml, "application/xml");
      return {
        broken: root.querySelector("parsererror")?.textContent,
        counts: ["tests", "failures", "errors", "skipped"].map((name) => root.documentElement.getAttribute(name)),
        results: [...root.querySelectorAll("testcase > *")].map(({ tagName }) => tagName),
        message: root.querySelector("error").getAttribute("message"),
      };
    }, renderJunit(report));
  expect(await parse(mixedReport())).toEqual({
    counts: ["7", "2", "1", "2"],
    results: ["system-out", "system-out", "failure", "failure", "skipped", "skipped", "error"],
    message: "The page showed an error screen.",
  });
  expect(await parse(reportSaying(`]]><testcase a="&'\0\ud800\uffff`))).toEqual({
    counts: ["3", "1", "2", "0"],
    results: ["error", "failure", "error"],
    message: `]]><testcase a="&'\ufffd\ufffd\ufffd`,
  });
});
