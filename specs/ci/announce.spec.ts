import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { announceToGitHub } from "../../src/ci/github.js";
import { renderMarkdown } from "../../src/report/markdown.js";
import { report, test } from "./runs.js";

const findings = [
  { rule: "cascade", message: "100% wrong\n::error::forged", file: "a,b:c.css", line: 4, advice: false },
  { rule: "style-prop", message: "Use p.", file: "a.css", line: null, advice: true },
  ...["/a", "/b"].map((page) => ({ rule: "page-error", message: "Boom", file: null, line: null, advice: false, page })),
];

async function announce(run, env) {
  let output = "";
  await announceToGitHub(run, env, (text) => (output += text));
  return output;
}

test("the summary is appended, and each finding is one escaped annotation", async ({ folder }) => {
  const [summary, run] = [join(folder, "summary.md"), report({ findings })];
  await writeFile(summary, "Earlier.");
  expect((await announce(run, { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: summary })).split("\n")).toEqual([
    "::warning title=page-error::Boom (/a)",
    "::warning title=cascade,file=a%2Cb%3Ac.css,line=4::100%25 wrong%0A::error::forged",
    "::notice title=style-prop,file=a.css::Use p.",
    "",
  ]);
  expect(await readFile(summary, "utf8")).toBe(`Earlier.\n${renderMarkdown(run)}`);
});

test("past ten of a level, the worst are sent and the rest are counted", async () => {
  const many = Array.from({ length: 14 }, (_, line) => ({ ...findings[0], rule: "off-token", line }));
  const lines = (await announce(report({ findings: [...many, ...findings] }), { GITHUB_ACTIONS: "true" })).split("\n");
  const warnings = lines.filter((line) => line.startsWith("::warning"));

  expect(warnings.map((line) => /title=([\w-]+)/.exec(line)[1])).toEqual([
    "page-error",
    "cascade",
    ...Array(7).fill("off-token"),
    "mb-visual-check",
  ]);
  expect(warnings.at(-1)).toContain("7 more findings");
  expect(lines.filter((line) => line.startsWith("::notice"))).toHaveLength(1);
});

test("outside GitHub Actions nothing is written", async ({ folder }) => {
  expect(await announce(report({ findings }), { GITHUB_STEP_SUMMARY: join(folder, "summary.md") })).toBe("");
  expect(await readdir(folder)).toEqual([]);
});

test("a shard leaves the annotations to the merge", async () => {
  expect(await announce(report({ findings }, { shard: { index: 1, total: 2 } }), { GITHUB_ACTIONS: "true" })).toBe("");
});

test("a summary that cannot be written is only a warning", async ({ folder }) => {
  const output = await announce(report(), { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: folder });
  expect(output).toMatch(/^::warning .*could not be written/);
});
