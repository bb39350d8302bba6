import { readdirSync, readFileSync, statSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { ADMIN } from "../../demo/backend/accounts.js";
import { ApiProxy } from "../../src/apps/metabase/proxy.js";
import { RememberedFilters } from "../../src/apps/metabase/remembered-filters.js";
import { openProxy } from "../../src/capture/gateway.js";
import { CLI, ONE_SHOT } from "../support/cli.js";
import { test } from "../support/demo.js";
import { file, startSite } from "../support/site.js";
import { startAtTerminal } from "../support/terminal.js";

const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
const textOf = (path) =>
  (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString("latin1");
const sessionOf = ({ backend }) =>
  backend.requests.findLast(({ headers }) => headers["x-metabase-session"]).headers["x-metabase-session"];

test("no secret reaches the output, the report or the dev server, even if the page logs it", async ({ demo, cli }) => {
  await demo.apply({ "src/main.tsx": (text) => `${text}console.error("Signed in with ${ADMIN.password}");\n` });

  const { output, out, report } = await cli.run(["/dashboard/100", ...ONE_SHOT, "--verbose"]);

  expect(report.findings).toMatchObject([{ message: expect.stringContaining("Signed in with [secret]") }]);
  expect(demo.devServer.requests.length).toBeGreaterThan(5);
  const everything = [output, JSON.stringify(demo.devServer.requests), ...filesUnder(out).map(textOf)].join();
  expect([ADMIN.password, sessionOf(demo)].filter((secret) => everything.includes(secret))).toEqual([]);
});

test("a key does not follow a redirect to another origin", async ({ cli }) => {
  const elsewhere = await startSite({ "/landing": "Elsewhere" });
  const json = (value) => file("application/json", JSON.stringify(value));
  const app = await startSite({
    "/": `<html data-mantine-color-scheme="light"><p id="_metabaseBootstrap" data-testid="home-page">Home</p>
      <script>fetch("/api/moved", { mode: "no-cors" })</script>`,
    "/api/health": json({ status: "ok" }),
    "/api/session/properties": json({}),
    "/api/user/current": json({ id: 1 }),
    "/api/moved": (response) => response.writeHead(302, { location: `${elsewhere.url}/landing` }).end(),
  });
  try {
    const env = { MB_VISUAL_URL: app.url, MB_VISUAL_API_KEY: "mb_secret-key" };
    expect((await cli.run(["/", ...ONE_SHOT, "--baseline", "none"], { env })).code).toBe(0);

    expect(app.requests.find(({ url }) => url === "/api/moved").headers["x-api-key"]).toBe("mb_secret-key");
    expect(elsewhere.requests).toHaveLength(1);
    expect(JSON.stringify(elsewhere.requests[0].headers)).not.toContain("mb_secret-key");
  } finally {
    app.stop();
    elsewhere.stop();
  }
});

test("another program that finds the tab's proxy gets no credentials through it", async ({ demo }) => {
  const authHeaders = { "x-api-key": demo.apiKey };
  const app = new ApiProxy({ url: demo.url, authHeaders, filters: new RememberedFilters(), pretendedScheme() {} });
  const gateway = await openProxy((asked) => app.answer(asked));
  const statusWith = (cookie) =>
    new Promise((resolve) => {
      const options = { path: `${demo.url}/api/user/current`, headers: { cookie }, agent: false };
      get(gateway.contextOptions.proxy.server, options, (reply) => resolve(reply.resume().statusCode));
    });

  const statuses = [
    await statusWith(`${app.pass.name}=a-guess`),
    await statusWith(`${app.pass.name}=${app.pass.value}`),
  ];
  gateway.close();

  expect(statuses).toEqual([401, 200]);
});

test("at a terminal it asks once, shows no password, and keeps only the session, privately", async ({ demo, cli }) => {
  const env = { MB_VISUAL_USERNAME: "", MB_VISUAL_PASSWORD: "" };
  const terminal = startAtTerminal([CLI, "doctor"], { cwd: demo.root, env: cli.environment(env) });
  await terminal.typeAfter("Email", `${ADMIN.email}\r`);
  await terminal.typeAfter("Password", `${ADMIN.password}\r`);

  expect(await terminal.exitCode).toBe(0);
  expect(terminal.screen()).not.toContain(ADMIN.password);
  const kept = filesUnder(cli.stateFolder);
  expect(kept.map((path) => [textOf(path), statSync(path).mode & 0o777])).toEqual([[sessionOf(demo), 0o600]]);
  expect((await cli.run(["doctor"], { env })).stdout).toContain("Signed in to Metabase");
  expect(demo.backend.requests.filter(({ method }) => method === "POST")).toHaveLength(1);
});
