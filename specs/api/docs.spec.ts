import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { Consumer, PROJECT, resultsByTitle } from "../support/consumer.js";
import { test } from "../support/demo.js";

/** Each example opens with its file's name. */
const examples = Object.fromEntries(
  [...readFileSync(join(PROJECT, "docs/api.md"), "utf8").matchAll(/^```\w+\n(?:\/\/ (\S+)\n)?(.*?)^```/gms)].map(
    ([, name, code]) => [name, code],
  ),
);

test("the examples in docs/api.md run in a CommonJS project", async ({ demo, cli }) => {
  test.slow();
  expect(Object.keys(examples)).toEqual(["mb-visual-check.config.ts", "nightly.mjs", "home.spec.ts"]);
  const consumer = new Consumer(cli, "commonjs").withBuiltPackage().write(examples);

  const refused = await consumer.node(["nightly.mjs"], {
    env: { ...demo.env, MB_VISUAL_PASSWORD: "not-the-password" },
  });
  expect(refused).toMatchObject({ code: 2, output: expect.stringMatching(/^Could not sign in.*MB_VISUAL_PASSWORD/s) });
  expect(refused.output).not.toContain("not-the-password");

  expect(await consumer.node(["nightly.mjs"])).toMatchObject({ code: 0, output: "/ dark narrow new\n" });

  const { home } = resultsByTitle((await consumer.playwright(["test", "--reporter=json"])).stdout);
  // A shot that was new or unstable would have an annotation and images.
  expect(home).toMatchObject({ status: "passed", annotations: [], attachments: [{ name: "visual-check/index.html" }] });
});

test("the examples compile in a strict project, and wrong options do not", async ({ cli }) => {
  const compilerOptions = {
    module: "nodenext",
    types: ["node"],
    strict: true,
    skipLibCheck: false,
    checkJs: true,
    noEmit: true,
  };
  const wrong = `
    import { check, defineConfig, type Report } from "mb-visual-check";
    import { test } from "mb-visual-check/playwright";
    // @ts-expect-error
    defineConfig({ themes: ["sepia"] });
    // @ts-expect-error
    check({ beforeURL: "" });
    // @ts-expect-error
    export const status: Report["status"] = "fine";
    // @ts-expect-error
    test.use({ visualCheckOptions: { base: "main" } });`;
  const consumer = new Consumer(cli, "module").withBuiltPackage().write({
    ...examples,
    "wrong.ts": wrong,
    "wrong.cts": wrong,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  cpSync(join(import.meta.dirname, "example"), consumer.root, { recursive: true });

  expect(await consumer.node([join(PROJECT, "node_modules/typescript/bin/tsc")])).toMatchObject({
    code: 0,
    output: "",
  });
});
