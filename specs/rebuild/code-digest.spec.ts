import { setImmediate } from "node:timers/promises";
import { expect } from "@playwright/test";
import { bundleMentions, digestCode, isSameCode, sameCode } from "../../src/rebuild/code-digest.js";
import { test as base, never } from "./fixtures.js";

const test = base.extend({
  /** Serves each text as a file, a few bytes at a time, and gives the URLs. */
  files: ({ serve }, use) =>
    use(async (...texts) => {
      const { url } = await serve(async (request, response) => {
        const bytes = Buffer.from(texts[request.url.slice(1)]);
        for (let start = 0; start < bytes.length; start += 7) {
          response.write(bytes.subarray(start, start + 7));
          await setImmediate();
        }
        response.end();
      });
      return texts.map((_, index) => `${url}/${index}`);
    }),
});

const PAIRS = [
  ["build hash", true, `r.h = () => ("dea21b2713918f4d")`, `r.h = () => ("0f3ab2713918aaaa")`],
  ["time of CSS extraction", true, "é\n  // 1766083200000\n", "é\n  // 1766083299999\n"],
  ["time of building", true, `built = "2026-01-30T10:00:00.000Z"`, `built = "2026-01-30T10:00:09.120Z"`],
  [
    "Vite timestamp",
    true,
    `import "/a.vue?vue"; import "/b"`,
    `import "/a.vue?t=1766083200000&vue"; import "/b?t=1766083200000"`,
  ],
  [
    "inline map",
    true,
    "a\n//# sourceMappingURL=data:text/json;base64,QQ==",
    "a\n//# sourceMappingURL=data:text/json;base64,Qg==",
  ],
  ["letter beyond ASCII", false, `content: "é"`, `content: "è"`],
  ["colour", false, "h1 { color: #303d46 }", "h1 { color: #303d47 }"],
  [
    "rule after an inline map",
    false,
    `"/*# sourceMappingURL=data:,QQ== */", 1`,
    `"/*# sourceMappingURL=data:,QQ== */", 2`,
  ],
  ["image", false, `p + "dea21b2713918f4d.svg"`, `p + "0f3ab2713918aaaa.svg"`],
] as const;

for (const [what, same, ...texts] of PAIRS) {
  test(`another ${what} is ${same ? "the same" : "other"} code`, async ({ files }) => {
    const [a, b] = await files(...texts);
    expect(sameCode(await digestCode([a], never), await digestCode([b], never))).toBe(same);
    const [one, other] = texts.map((text) => Buffer.from(`${"shared\n".repeat(999)}${text}\nlast`));
    expect([isSameCode(one, other), isSameCode(one, Buffer.concat([other, other]))]).toEqual([same, false]);
  });
}

test("a chunk that only one side loaded is no proof of a swap", async ({ files }) => {
  const [main, lazy] = await files("main", "lazy");
  expect(sameCode(await digestCode([main], never), await digestCode([main, lazy], never))).toBe(true);
});

test("redirects are not followed, and hot updates not fetched", async ({ serve }) => {
  const asked: string[] = [];
  const { url } = await serve((request, response) => {
    asked.push(request.url);
    response.writeHead(302, { location: "/login" }).end();
  });
  const { files } = await digestCode([`${url}/main.js`, `${url}/main.1a.hot-update.js`, `blob:${url}/1`], never);

  expect(asked).toEqual(["/main.js"]);
  expect(files.size).toBe(0);
});

test("a script that fails on the server is an error, not other code", async ({ serve }) => {
  const { url } = await serve((_, response) => response.writeHead(502).end());
  await expect(digestCode([`${url}/main.js`], never)).rejects.toThrow(`502 for ${url}/main.js`);
});

test("modules are found whatever the bundler's context and loaders", async ({ files }) => {
  const urls = await files(`"./home/Home.tsx"(module) {
"../../../node_modules/css-loader/index.js??ruleSet[1]!./home/Home page.module.css": function () {
"../../../enterprise/frontend/Audit.tsx?raw"(module) {
"../../../node_modules/library/src/index.ts"(module) {`);
  const inside = [
    "frontend/src/metabase/home/Home.tsx",
    "frontend/src/metabase/home/Home page.module.css",
    "enterprise/frontend/Audit.tsx",
  ];
  const outside = ["frontend/src/metabase/admin/Home.tsx", "frontend/myhome/Home.tsx", "src/index.ts", "README.md"];

  expect(await bundleMentions(urls, [...inside, ...outside])).toEqual(inside);
});
