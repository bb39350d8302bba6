import { expect } from "@playwright/test";
import { ownScripts } from "../../src/rebuild/page-scripts.js";
import { test } from "./fixtures.js";

test("scripts are read as a browser reads them, and third parties are left out", () => {
  const html = `<base href="/metabase/">
    <!-- <script src="old.js"></script> -->
    <script data-src="no.js" onload="a => b" src='app/main.js?a=1&amp;b=2'></script>
    <SCRIPT defer SRC=http://localhost:8080/app/dist/runtime.hot.bundle.js></SCRIPT>
    <script src="https://analytics.example.test/tag.js"></script>
    <script src="data:text/javascript,1"></script><script src="http://"></script>`;

  expect(ownScripts(html, "https://metabase.test/other").map(String)).toEqual([
    "https://metabase.test/metabase/app/main.js?a=1&b=2",
    "http://localhost:8080/app/dist/runtime.hot.bundle.js",
  ]);
});

test("a static build is refused", async ({ serve, open }) => {
  const { url } = await serve((_, response) => response.end(`<script src="/app/dist/app-main.1f3a.js"></script>`));
  await expect(open(url)).rejects.toThrow(/static build[^]*Start the dev server/);
});

for (const script of ["/app/dist/app-main.hot.bundle.js", "/@vite/client"]) {
  test(`a dev server that is down is named: ${script}`, async ({ serve, open }) => {
    const app = await serve((_, response) => response.end());
    const down = await serve(() => {});
    down.http.close();

    const html = `<script src="${down.url}${script}"></script><script src="${down.url}/main.js"></script>`;
    await expect(open(app.url, { html })).rejects.toThrow(`The dev server at ${down.url} is not answering`);
  });
}

test("a first build that never ends runs out of time", async ({ serve, open }) => {
  const { url } = await serve(() => {});
  await expect(open(url, { html: `<script src="/main.js"></script>`, timeoutMs: 200 })).rejects.toThrow("--timeout");
});
