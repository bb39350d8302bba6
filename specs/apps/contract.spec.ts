// What every app adapter has to do. A new adapter gets an entry in ADAPTERS.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { PNG } from "pngjs";
import { test as base } from "../support/demo.js";
import { documentOf, startSite } from "../support/site.js";

const GENERIC_PAGE = `<style>:root { color-scheme: light dark }</style><p aria-busy="true" id="p">Loading</p>
  <main style="height: 1200px"></main><script>fetch("/data").then(() => (p.outerHTML = "<h3>Revenue</h3>"))</script>`;

const ADAPTERS = {
  metabase: async ({ demo }, use) => {
    await use({ flags: [], page: "/dashboard/1", missing: "/dashboard/999", secret: demo.env.MB_VISUAL_PASSWORD });
  },
  generic: async ({ cli }, use) => {
    const secret = "a-session-of-the-generic-app";
    const site = await startSite({
      "/": "Home",
      "/data": (response) => setTimeout(() => response.end(), 200),
      "/login": '<input type="password">',
      "/sales": (response, { headers }) =>
        headers.cookie === `session=${secret}`
          ? response.writeHead(200, { "content-type": "text/html" }).end(documentOf(GENERIC_PAGE))
          : response.writeHead(302, { location: "/login" }).end(),
    });
    const state = join(cli.folder, "state.json");
    const cookie = { name: "session", value: secret, domain: "127.0.0.1", path: "/" };
    writeFileSync(state, JSON.stringify({ cookies: [cookie], origins: [] }));
    await use({ flags: ["--url", site.url, "--storage-state", state], page: "/sales", missing: "/nowhere", secret });
    site.stop();
  },
};

for (const [name, app] of Object.entries(ADAPTERS)) {
  const test = base.extend({ app });

  test(`${name}: is recognised, signs in, shows each theme whole, repeats itself, and knows a missing page`, async ({
    app,
    cli,
  }) => {
    const args = [app.page, ...app.flags, "--viewport", "desktop", "--no-states", "--wait-for-text", "Revenue"];
    const first = await cli.run([...args, "--baseline", "none-yet"]);
    expect([first.code, first.report.status]).toEqual([0, "new"]);
    const [light, dark] = first.report.comparisons.map(({ after }) =>
      PNG.sync.read(readFileSync(join(first.out, after))),
    );
    const brightnessOfLastPixel = ({ data }) => data.at(-2);
    expect(brightnessOfLastPixel(light)).toBeGreaterThan(200);
    expect(brightnessOfLastPixel(dark)).toBeLessThan(50);
    expect(dark.height).toBeGreaterThan(1200);
    expect(existsSync(join(first.out, "_observed"))).toBe(true);

    const second = await cli.run([...args, app.missing, "--baseline", first.out, "--verbose"]);
    expect(second.report.comparisons.map(({ status }) => status)).toEqual(["same", "same", "error", "error"]);
    expect(second.report.comparisons[2].message).toContain("404");
    expect(second.output + JSON.stringify(second.report)).not.toContain(app.secret);
  });
}
