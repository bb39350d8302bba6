import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect } from "@playwright/test";
import { compileChild } from "../support/child-script.js";
import { JSON_CONFIG, pathsOf, test, TS_CONFIG } from "./fixtures.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const WAYS_TO_SAVE = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16 and CRLF": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 and no mark": utf16,
  "CR alone": (text) => text.replaceAll("\n", "\r"),
};
const FILES = [
  ["pages.txt", "--pages-from", "# Pages\n/a\n/café\n"],
  ["c.json", "--config", '// Pages\n{ "$schema": "x", "pages": ["/a", /* and */ "/café",], }\n'],
  ["c.cjs", "--config", '// Pages\nmodule.exports = { pages: ["/a", "/café"] };\n'],
  ["c.js", "--config", '// Pages\nexport default { pages: ["/a", "/café"] };\n'],
  ["C.TS", "--config", '// Pages\nconst pages: string[] = ["/a", "/café"];\nexport default { pages };\n'],
];

for (const [name, flag, text] of FILES) {
  test(`${name} is read however it was saved`, async ({ project }) => {
    for (const [way, save] of Object.entries(WAYS_TO_SAVE)) {
      project.write(name, save(text));
      expect(pathsOf(await project.settings([flag, name])), way).toEqual(["/a", "/caf%C3%A9"]);
    }
  });

  test(`${name} in a legacy code page is refused, not guessed at`, async ({ project }) => {
    project.write(name, Buffer.from(text, "latin1"));
    expect(await project.refusal([flag, name])).toMatch(/Line [23] .*\nSave the file as UTF-8/);
  });
}

test("a page list is read as people write it", async ({ project }) => {
  const lines = {
    "  /a\t": "/a",
    "b  # the second": "/b",
    "/c#theme=night // a hash is no comment": "/c#theme=night",
    "http://localhost:3000/d?x=1,2": "/d?x=1,2",
    "- /e": "/e",
    '"/f",': "/f",
    "\u00a0/g\u200b": "/g",
    "//h": "/h",
    "/i?state=New York": "/i?state=New%20York",
  };
  project.write("pages.txt", [...Object.keys(lines), "", "#/off", "// /off", "a"].join("\n"));
  expect(pathsOf(await project.settings("/first --pages-from pages.txt"))).toEqual(["/first", ...Object.values(lines)]);
});

for (const [name, text, paths] of [
  ["pages.csv", "/dashboard/1,Sales\n/question/2,orders\n", ["/dashboard/1", "/question/2"]],
  ["pages.txt", "/dashboard/1,Sales\n", ["/dashboard/1"]],
  ["pages.csv", 'Name,Page\r\n"Sales, #1",/a\r\nOrders,"/b?ids=1,2"\r\n,\r\n', ["/a", "/b?ids=1,2"]],
  ["pages.csv", "page;owner\n/a;Sales\n/b?x=1,2;Ops\n", ["/a", "/b?x=1,2"]],
  ["pages.txt", "/a\tSales overview\n/b\tOrders\n", ["/a", "/b"]],
  ["pages.csv", "/a?ids=1,2\n/b\n", ["/a?ids=1,2", "/b"]],
  ["pages.csv", "Nightly pages\n\nPage,Name\n/a,Sales\n", ["/a"]],
  ["pages.csv", "sep=;\nWhere;What\nPage;Name\n/a;Sales\n", ["/a"]],
  ["pages.csv", "browse/models,Models\n/a,Sales\n", ["/browse/models", "/a"]],
  ["pages.csv", "Page,Name\nsearch,Search\n/a,Sales\ntrash,Trash\n", ["/search", "/a", "/trash"]],
  ["pages.csv", "Name,Page URL\nSearch,search\n", ["/search"]],
  ["pages.csv", "Nightly pages,\nWhere,What\n/a,Sales\n", ["/a"]],
  ["pages.csv", "Page\n/a\n/b\n", ["/a", "/b"]],
  ["pages.txt", "```text\r\n/a\r\n```\r\n", ["/a"]],
  ["pages.txt", "search\n/map/1,2\n", ["/search", "/map/1,2"]],
  ["pages.txt", "/map/1,2\n/a?state=NY,CA\n", ["/map/1,2", "/a?state=NY,CA"]],
  ["pages.txt", "/a # Sales, Orders\n/b # Other, More\n", ["/a", "/b"]],
]) {
  test(`${name} with ${JSON.stringify(text)} gives its pages alone`, async ({ project }) => {
    project.write(name, text);
    expect(pathsOf(await project.settings(`--pages-from ${name}`))).toEqual(paths);
  });
}

test("a line that is no page is named, and an empty list does not fall back on the config", async ({ project }) => {
  project.config({ pages: ["/a"] });
  project.write("pages.txt", "/a\r\n\r\nSales pages\r\n");
  expect(await project.refusal("--pages-from pages.txt")).toMatch(/Line 3 of .*pages.txt is "Sales pages"/);
  project.write("pages.csv", "/a,Sales\n/b?ids=1,2,Orders\n");
  expect(await project.refusal("--pages-from pages.csv")).toMatch(/Line 2 .* more cells[^]*double quotes/);
  project.write("pages.csv", "Page,Views\n/a,7\nTotal,7\n");
  expect(await project.refusal("--pages-from pages.csv")).toMatch(/Line 3 .* "Total" in the column of pages/);
  for (const row of ["search,Search", "search", "Page,Name\nSearch,Search", "Where,What\nSearch,Search"]) {
    project.write("pages.csv", `${row}\n/a,Sales\n`);
    expect(await project.refusal("--pages-from pages.csv")).toMatch(/has "[Ss]earch" in the column of pages/);
  }
  project.write("pages.txt", "# none yet\n");
  expect(await project.refusal("--pages-from pages.txt")).toContain("names no page");
  for (const text of ["# none yet\n", "Page,Name\n", "Page\n"]) {
    project.write("pages.csv", text);
    expect(await project.refusal("--pages-from pages.csv")).toContain("names no page");
  }
});

test("quoted numbers, capitals and stray spaces in a config are understood", async ({ project }) => {
  project.write(JSON_CONFIG, '{ "maxHeight": "4000", "states": "False", "themes": " Dark ", "timeout": 1e1 }');
  expect(await project.settings()).toMatchObject({
    maxHeight: 4000,
    states: false,
    themes: ["dark"],
    timeoutMs: 10_000,
  });
});

test("a config imports the package where it is not installed, and Playwright stays unloaded", async ({ project }) => {
  project.write(
    "shared.ts",
    'import { defineConfig } from "mb-visual-check"; export const shared = defineConfig({ locale: "de" });',
  );
  project.write(
    TS_CONFIG,
    `import { defineConfig, type Config } from "mb-visual-check";
     import { shared } from "./shared.js";
     export default defineConfig({ ...shared, pages: await Promise.resolve(["/a"]) } satisfies Config);`,
  );
  const script = compileChild(new URL("load-settings.js", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [script], { cwd: project.root, env: {} });
  expect(stdout).toBe("de /a true false\n");
});
