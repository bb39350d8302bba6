import { expect } from "@playwright/test";
import { ONE_SHOT, test } from "../support/cli.js";
import { serveCheckout } from "../support/edited-pages.js";
import { makeRepository } from "../support/repository.js";
import { startSite } from "../support/site.js";

const SHEET = '<link rel="stylesheet" href="/app.css">';
const post = (path, body = "") => `fetch('${path}', { method: 'POST', body: JSON.stringify(${body || 0}) })`;

test("no link, button, form, beacon, socket or download gets a write through, in a look or in a shot", async ({
  cli,
}) => {
  const elsewhere = await startSite({ "/": "Another app" });
  const ways = {
    fetch: `fetch('/write', { method: 'DELETE' })`,
    get: `fetch('/items/delete?id=1')`,
    beacon: `navigator.sendBeacon('/write')`,
    worker: `new Worker('/worker.js')`,
    mutation: post("/write", "{ query: 'mutation { drop }' }"),
    leave: `location = '${elsewhere.url}/'`,
    popup: `open('${elsewhere.url}/')`,
    download: `location = '/export'`,
  };
  const home = `${SHEET}<a href="/leave">Sign out</a> <a href="/logout">Bye</a> <a href="${elsewhere.url}/">Out</a>
    <a href="/export" download>Save</a> <a href="/second">Second</a>
    <form method="post" action="/write"><button>Submit</button></form>
    ${Object.entries(ways)
      .map(([name, code]) => `<button onclick="${code}">${name}</button>`)
      .join("")}`;
  const second = `${SHEET}<button onclick="${post("/write")}; ${post("/graphql", "{ query: '{ rows }' }")}
    .then(() => ${post("/search")}).then(() => document.body.insertAdjacentHTML('beforeend', '<p class=panel>Rows'))">Show</button>`;

  const repository = makeRepository({
    "app.css": ".panel { color: red }",
    "mb-visual-check.config.json": '{ "queries": "/sea*" }',
  });
  repository.write({ "app.css": ".panel { color: blue }" });
  const site = await serveCheckout(repository, ["app.css"], {
    "/": home,
    "/second": second,
    "/graphql": "{}",
    "/search": "{}",
    "/worker.js": (response) => response.writeHead(200, { "content-type": "text/javascript" }).end(post("/write")),
  });
  try {
    // The second part is on no page, so that every control gets its click.
    repository.write({ "app.css": ".panel { color: blue } .nowhere { top: 0 }" });
    const { code, report } = await cli.run(["--url", site.url, "--rebuild", "true", ...ONE_SHOT], {
      cwd: repository.root,
    });

    expect(report.comparisons.map(({ page, state, status }) => [page, state, status])).toEqual([
      ["/second", "default", "same"],
      ["/second", "click Show", "changed"],
    ]);
    expect(code).toBe(1);
    expect(report.search.stopped.sort()).toEqual(["DELETE /write", "GET /items/delete", "POST /write"]);
    expect(site.requests.map(({ url }) => url).filter((url) => /write|delete|leave|logout|export/.test(url))).toEqual(
      [],
    );
    expect(elsewhere.requests).toEqual([]);
  } finally {
    [site, elsewhere].forEach((one) => one.stop());
    repository.remove();
  }
});
