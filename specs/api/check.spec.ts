import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { check, UserError } from "../../dist/index.js";
import { Consumer } from "../support/consumer.js";
import { smallChange, test } from "../support/demo.js";
import { fingerprint } from "../support/repository.js";

test("a signal that fires while the work is stashed puts it back, and rejects with its reason", async ({
  demo,
  cli,
}) => {
  await demo.apply(smallChange);
  demo.backend.setColorScheme("light");
  const before = fingerprint(demo.root);
  const out = join(cli.folder, "run");
  const options = { cwd: demo.root, out, pages: ["/"], themes: ["dark"], viewports: ["narrow"], states: false };
  const consumer = new Consumer(cli, "module").withBuiltPackage().write({
    "main.js": `
      import { existsSync } from "node:fs";
      import { check } from "mb-visual-check";
      const stop = new AbortController();
      const onProgress = (text) => {
        if (text !== 'Freezing "before"') return;
        console.log("stashed:", !existsSync(${JSON.stringify(join(demo.root, "notes.txt"))}));
        stop.abort("enough");
      };
      await check({ ...${JSON.stringify(options)}, signal: stop.signal, onProgress }).catch(console.log);`,
  });

  // The process ends by itself, and check() prints nothing.
  expect(await consumer.node(["main.js"])).toMatchObject({ code: 0, output: "stashed: true\nenough\n" });
  expect(fingerprint(demo.root)).toEqual(before);
  expect(demo.backend.colorScheme()).toBe("light");
  expect(existsSync(out)).toBe(false);
  expect(readdirSync(cli.tempFolder)).toEqual([]);
});

test("a signal that has fired already starts nothing", async ({ cli }) => {
  const steps = [];
  const options = { cwd: cli.folder, env: {}, url: "http://127.0.0.1:1", pages: ["/"], baseline: "none" };
  const run = check({ ...options, signal: AbortSignal.abort("enough"), onProgress: (text) => steps.push(text) });
  await expect(run).rejects.toBe("enough");
  expect(steps).toEqual([]);
});

for (const [name, options, problem, fix] of [
  ["no pages", { baseline: "x" }, /no pages/, /Name one/],
  ["a misspelt option", { pages: ["/"], beforeURL: "x" }, /unknown key, "beforeURL"/, /"beforeUrl"/],
  ["two befores", { pages: ["/"], base: "main", baseline: "x" }, /each say what "before" is/, /Keep one/],
  ["half of the credentials", { pages: ["/"], credentials: { password: "x" } }, /incomplete/, /username/],
]) {
  test(`check() rejects with a UserError for ${name}`, async ({ cli }) => {
    const error = await check({ cwd: cli.folder, env: {}, ...options }).catch((error) => error);
    expect(error).toBeInstanceOf(UserError);
    expect(error.problem).toMatch(problem);
    expect(error.fix).toMatch(fix);
  });
}
