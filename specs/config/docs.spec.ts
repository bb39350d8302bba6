import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { JSON_CONFIG, pathsOf, runCommand, test, TS_CONFIG } from "./fixtures.js";

const doc = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), "utf8");
const examples = [...doc("config.md").matchAll(/^```(\w+)\n(.*?)^```/gms)];
const example = (language) => examples.find((match) => match[1] === language)[2];

test("the examples in docs/config.md load", async ({ project }) => {
  expect(examples.map((match) => match[1])).toEqual(["ts", "jsonc", "text"]);
  project.write(TS_CONFIG, example("ts"));
  project.write(JSON_CONFIG, example("jsonc"));
  project.write("pages.txt", example("text"));

  expect((await project.settings(["--config", TS_CONFIG])).pages).toMatchObject([
    { path: "/collection/root", mask: ["[data-testid=last-edited]"] },
    { path: "/dashboard/1", waitForText: ["Revenue"], scenarios: [{ name: "menu open", slug: "menu-open" }] },
  ]);
  const nightly = await project.settings(["--config", JSON_CONFIG]);
  expect(nightly).toMatchObject({ before: { since: "24 hours ago" }, timeoutMs: 120_000, tolerance: { pixels: 4 } });
  expect(pathsOf(nightly)).toEqual([
    "/dashboard/1",
    "/question/12",
    "/browse/models",
    "/public/dashboard/abc#titled=false",
  ]);
});

test("docs/config.md names every key", async ({ project }) => {
  project.config({ zzzzzzzz: 1 });
  const keys = /Use one of: (.*)\./.exec(await project.refusal())[1].split(", ");
  expect(keys).toContain("viewports");
  const text = doc("config.md");
  expect(keys.filter((key) => !text.includes(`\`${key}\``))).toEqual([]);
});

test("docs/cli.md has every flag of the run, and no other", () => {
  const [section] = /^## Flags$.*?^## /ms.exec(doc("cli.md"));
  const documented = new Set(section.match(/(?<=`)--[a-z-]+/g));
  expect(documented).toEqual(new Set([...runCommand().options.map((option) => option.long), "--watch"]));
});
