// What a run concludes when it saw none, or only some, of the change.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test as base, verdicts } from "../support/cli.js";
import { serveCheckout } from "../support/edited-pages.js";
import { makeRepository } from "../support/repository.js";

const LINK = '<link rel="stylesheet" href="/app.css">';
const square = (colour) =>
  `<svg xmlns="http://www.w3.org/2000/svg"><rect width="9" height="9" fill="${colour}"/></svg>`;
const FILES = { "app.css": "h1 { color: red }\n.toggle { border-radius: 9px }\n", "logo.svg": square("red") };
const PAGES = {
  "/title": `${LINK}<h1>Title</h1><img src="/logo.svg">`,
  "/toggle": `${LINK}<p class="toggle">On</p>`,
};
const SQUARED = "h1 { color: red }\n.toggle { border-radius: 0 }\n";

const test = base.extend({
  check: async ({ cli }, use) => {
    const repository = makeRepository();
    repository.commit(FILES);
    const site = await serveCheckout(repository, Object.keys(FILES), PAGES);
    const common = ["--url", site.url, "--rebuild", "true", "--theme", "light", "--viewport", "small=400x300"];
    await use((edits, ...args) => {
      repository.write(edits);
      return cli.run([...args, ...common], { cwd: repository.root });
    });
    site.stop();
    repository.remove();
  },
});

test("if nothing of the change was seen, the run could not tell, unless that is allowed", async ({ check }) => {
  const { code, output, report } = await check({ "app.css": SQUARED }, "/title");
  expect([code, verdicts(report)]).toEqual([2, { "light-small": "error" }]);
  expect(output).toContain("border-radius: 0 at app.css:2 (no page has the element)");
  expect(report.changedFiles).toEqual([{ path: "app.css", rendered: false }]);

  const allowed = await check({}, "/title", "--allow-empty");
  expect([allowed.code, allowed.report.status]).toEqual([0, "empty"]);
  expect(allowed.stdout).toContain("no shot showed any of the change");
});

test("if part was seen, every output says how much, and --require-seen fails", async ({ check }) => {
  const { code, stdout, out } = await check({ "app.css": SQUARED.replace("red", "#f00") }, "/title");
  expect(code).toBe(0);
  const outputs = ["summary.md", "index.html", "junit.xml"].map((name) => readFileSync(join(out, name), "utf8"));
  for (const text of [stdout, ...outputs]) expect(text).toContain("1 of 2 parts of the change was seen");

  const strict = await check({}, "/title", "--require-seen");
  expect(strict.code).toBe(2);
  expect(strict.output).toContain("1 part of the change went unseen");
});

test("shards leave the decision to the merge", async ({ check, cli }) => {
  const shard = (index, ...pages) => check({ "app.css": SQUARED }, ...pages, "--shard", `${index}/2`);
  const merge = (...runs) => cli.run(["merge", ...runs.map(({ out }) => out)]);

  const [blind, seeing] = [await shard(1, "/title", "/toggle"), await shard(2, "/title", "/toggle")];
  expect([blind.code, seeing.code]).toEqual([0, 0]);
  expect(await merge(blind, seeing)).toMatchObject({ code: 0, report: { account: [{ status: "seen" }] } });

  const both = [await shard(1, "/title", "/title?again"), await shard(2, "/title", "/title?again")];
  expect(await merge(...both)).toMatchObject({ code: 2, report: { account: [{ status: "unseen" }] } });
});

test("an edited image is a change, and one that looks alike is the same", async ({ check }) => {
  expect(await check({ "logo.svg": square("blue") }, "/title")).toMatchObject({ code: 1 });
  expect(await check({ "logo.svg": square("#f00") }, "/title")).toMatchObject({
    code: 0,
    report: { account: [{ kind: "asset", status: "seen" }] },
  });
});
