import { expect } from "@playwright/test";
import { withPages } from "../../src/config/pages.js";
import { JSON_CONFIG, test, TS_CONFIG } from "./fixtures.js";

const manyPages = (count) => Array.from({ length: count }, (_, index) => `/question/${index}`);

const FLAGS = [
  ["--theme drak", /--theme cannot be "drak".\nDid you mean "dark"\?/],
  ["--theme ,", /--theme is empty/],
  ["--viewport narow", /--viewport has an unknown viewport, "narow".\nDid you mean "narrow"\?/],
  ["--viewport 800", /not a size/],
  ["--viewport 0x600", /The width in --viewport/],
  ["--viewport ../a=800x600", /goes into file names/],
  ["--viewport a=800x600,A=900x600", /two sizes named "A"/],
  ["--viewport 9000x600@2", /at most 16,000 pixels a side/],
  ["--viewport 800x600@2 --max-height 8001", /--max-height to 8000 or less/],
  ["--timeout 30000", /A bare number means seconds/],
  ["--timeout 0", /--timeout is "0"/],
  ["--shard 0/4", /--shard is "0\/4"/],
  ["--shard 5/4", /--shard is "5\/4"/],
  ["--fail-on change", /Did you mean "changed"/],
  ["--browser chrome", /Did you mean "chromium"/],
  ["--tolerance-threshold 5", /--tolerance-threshold .* from 0 to 1/],
  ["--locale english", /language tag/],
  ["--time-zone Europe/Berln", /Did you mean "Europe\/Berlin"/],
  ["--collection sales", /collection's id/],
  ["--browser-server localhost", /not a WebSocket address/],
  ["--url ftp://localhost", /not an http or https URL/],
  ["--url 3000", /not an http or https URL/],
  ["--url localhost:3000/question#abc", /names a page/],
  [["--base", ""], /--base is empty/],
  ["--base main --baseline old", /--base and --baseline each say/],
  ["--base main --since yesterday", /--base and --since each say/],
  ["--baseline old --out ./old/", /overwrite the baseline/],
  ["--config nowhere.ts", /nowhere.ts: there is no such file/],
  ["--pages-from .", /it is a folder/],
  ["C:/Git/dashboard/1", /Git Bash/],
  ["metabase.test/dashboard/1", /could be a URL or a path/],
  ["file:///a.html", /not an http or https URL/],
  [["/a", "/b /c"], /Page 2 on the command line .* a space/],
];

for (const [args, message] of FLAGS) {
  test(`refuses ${args}`, async ({ project }) => expect(await project.refusal(args)).toMatch(message));
}

const FILES = [
  [JSON_CONFIG, '{ "viewport": [] }', /unknown key, "viewport".\nDid you mean "viewports"\?/],
  [JSON_CONFIG, '{ "pages": [{ "path": "/", "wait_for": "a" }] }', /"pages\[0\]" in .*\nDid you mean "waitFor"\?/],
  [JSON_CONFIG, '{ "pages": [{ "mask": "a" }] }', /"pages\[0\].path" in .* is missing/],
  [JSON_CONFIG, '{ "viewports": [{ "width": 800 }] }', /"viewports" in .* no height/],
  [JSON_CONFIG, '{ "tolerance": 0.1 }', /"tolerance" in .* must be an object.\n.*"threshold"/],
  [JSON_CONFIG, '{ "states": "no" }', /"states" in .* true or false/],
  [JSON_CONFIG, '{ "themeSwitch": { "dark": { "cookies": { "a": "b;c" } } } }', /must be a cookie.\nPercent-encode/],
  [JSON_CONFIG, '{ "themeSwitch": { "dark": { "query": "dark" } } }', /must be names with their values/],
  [JSON_CONFIG, '{ "maxHeight": null }', /"maxHeight" in .* is null/],
  [JSON_CONFIG, '{ "waitForText": "\\u001b[32mHi" }', /"waitForText\[0\]" in .* control character/],
  [JSON_CONFIG, '{ "base": "main", "beforeUrl": "localhost:1" }', /"base" in .* and "beforeUrl" in/],
  [JSON_CONFIG, '{ "mask": "a",\n"mask": "b" }', /Line 2 .* repeats the key "mask"/],
  [JSON_CONFIG, '{ "mask": "a"\n"hide": "b" }', /Line 2 .* comma expected/],
  [JSON_CONFIG, '["/a"]', /is a list, but must be an object/],
  [JSON_CONFIG, "[".repeat(100_000), /nested too deeply/],
  [TS_CONFIG, "export default { pages: [ };", /Could not load the config file .*Unexpected token/],
  [TS_CONFIG, 'import "./gone"; export default {};', /Cannot find module '.\/gone'\n/],
  [TS_CONFIG, 'const config = { mask: "a" };', /no default export/],
  [TS_CONFIG, 'export default { pages: { path: "/", scenarios: { Hover() {} } } };', /scenario named "Hover"/],
  [TS_CONFIG, 'export default { pages: [{ path: "/", scenarios: { a: "click" } }] };', /"a", which is not a function/],
];

for (const [name, text, message] of FILES) {
  test(`refuses a config of ${text.slice(0, 80)}`, async ({ project }) => {
    project.write(name, text);
    expect(await project.refusal()).toMatch(message);
  });
}

test("options given in code are checked like the file", async ({ project }) => {
  expect(await project.refusal([], { overrides: { theme: "dark" } })).toContain('Did you mean "themes"?');
});

test("two config files in one folder are refused", async ({ project }) => {
  project.config({});
  project.write(TS_CONFIG, "export default {};");
  expect(await project.refusal()).toContain(`has both ${TS_CONFIG} and ${JSON_CONFIG}`);
});

test("a second --collection does not quietly replace the first", async ({ project }) => {
  await expect(project.settings("--collection 1 --collection 2")).rejects.toThrow("only once");
});

test("the limits on pages and on files hold", async ({ project }) => {
  const full = await project.settings(manyPages(2000));
  expect(withPages(full, ["/question/0"]).pages).toHaveLength(2000);
  expect(() => withPages(full, ["/one-more"])).toThrow("at most 2,000 pages");
  expect(await project.refusal(manyPages(2001))).toContain("at most 2,000 pages");
  expect(await project.refusal("/".repeat(32_001))).toContain("32,000 characters");
  project.write("pages.txt", "/a\n".repeat(700_000));
  expect(await project.refusal("--pages-from pages.txt")).toContain("limit of 2 MB");
});
