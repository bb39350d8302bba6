import { test as base, expect } from "@playwright/test";
import { ADMIN, ANALYST, API_KEY } from "../../demo/backend/accounts.js";
import { Backend } from "../../demo/backend/backend.js";
import { FAULTY_CARD } from "../../demo/backend/content.js";
import { DevServer } from "../../demo/dev-server/dev-server.js";

const test = base.extend<{ backend: Backend }>({
  async backend({}, use) {
    // The backend only names the dev server in its pages, so that one is never started.
    const backend = new Backend(new DevServer({ root: "", watcher: "never", staticFolder: "" }), "/metabase");
    await backend.start();
    await use(backend);
    await backend.stop();
  },
});

function client(backend, headers = {}) {
  return (path, method = "GET", body = undefined) =>
    fetch(backend.url + path, {
      method,
      headers: { "Content-Type": "application/json", ...headers },
      body: body && JSON.stringify(body),
    });
}

function signIn(backend, { email, password }) {
  return client(backend)("/api/session", "POST", { username: email, password });
}

async function signedIn(backend, account = ADMIN) {
  const { id } = await (await signIn(backend, account)).json();
  return client(backend, { "X-Metabase-Session": id });
}

test("a session works as a cookie or a header, and a stale cookie hides a good header", async ({ backend }) => {
  const { id } = await (await signIn(backend, ADMIN)).json();
  const status = async (headers) => (await client(backend, headers)("/api/user/current")).status;

  expect(await status({ Cookie: `metabase.SESSION=${id}` })).toBe(200);
  expect(await status({ "X-Metabase-Session": id })).toBe(200);
  expect(await status({ Cookie: "metabase.SESSION=stale", "X-Metabase-Session": id })).toBe(401);
  expect(await status({})).toBe(401);
});

test("after ten wrong passwords even the right one gets 401", async ({ backend }) => {
  for (let attempt = 0; attempt < 10; attempt++) {
    expect(await (await signIn(backend, { ...ADMIN, password: "wrong" })).json()).toHaveProperty("errors.password");
  }
  const throttled = await signIn(backend, ADMIN);
  expect(throttled.status).toBe(401);
  expect((await throttled.json()).errors.username).toMatch(/^Too many attempts!/);
});

test("the colour scheme reads as 204 when auto, and otherwise as a bare word", async ({ backend }) => {
  const call = await signedIn(backend);
  const path = "/api/setting/color-scheme";

  expect((await call(path, "PUT", { value: "auto" })).status).toBe(204);
  expect((await call(path)).status).toBe(204);

  await call(path, "PUT", { value: "dark" });
  const reply = await call(path);
  expect([reply.headers.get("content-type"), await reply.text()]).toEqual(["text/plain", "dark"]);

  await call(path, "PUT", { value: null });
  expect(backend.colorScheme()).toBeNull();
  expect(await (await call("/api/session/properties")).json()).toMatchObject({ "color-scheme": "auto" });
});

test("an API key sets its own user's scheme, not the developer's", async ({ backend }) => {
  const call = client(backend, { "X-API-Key": API_KEY });
  await call("/api/setting/color-scheme", "PUT", { value: "dark" });

  expect(await (await call("/api/setting/color-scheme")).text()).toBe("dark");
  expect(backend.colorScheme()).toBeNull();
});

test("a missing setting is 500 for an admin and 403 for others", async ({ backend }) => {
  backend.faults.noColorSchemeSetting = "follows-emulation";
  const [admin, analyst] = [await signedIn(backend), await signedIn(backend, ANALYST)];

  expect((await admin("/api/setting/color-scheme")).status).toBe(500);
  expect((await analyst("/api/setting/color-scheme")).status).toBe(403);
  expect(await (await admin("/api/session/properties")).json()).not.toHaveProperty("color-scheme");
});

test("any page is 200, and allows only styles that carry its nonce", async ({ backend }) => {
  const page = await client(backend)("/no/such/page");
  const nonce = /id="_metabaseNonce">"(\w+)"/.exec(await page.text())?.[1];
  const styleRule = /style-src [^;]*/.exec(page.headers.get("content-security-policy") ?? "")?.[0];

  expect(page.status).toBe(200);
  expect(styleRule).toContain(`'nonce-${nonce}'`);
  expect(styleRule).not.toContain("unsafe-inline");
});

test("while starting, the API is 503 and pages are still 200", async ({ backend }) => {
  backend.faults.starting = true;
  const call = client(backend);
  const health = await call("/api/health");

  expect([health.status, (await health.json()).status]).toEqual([503, "initializing"]);
  expect((await call("/dashboard/1")).status).toBe(200);
});

test("a query succeeds with 202, and fails in each of Metabase's three ways", async ({ backend }) => {
  const call = await signedIn(backend);
  async function outcome(fault) {
    backend.faults.failingCard = fault;
    const reply = await call(`/api/card/${FAULTY_CARD}/query`, "POST", {});
    return [reply.status, (await reply.json().catch(() => ({ status: "cut off" }))).status];
  }

  expect(await outcome(false)).toEqual([202, "completed"]);
  expect(await outcome("202-failed")).toEqual([202, "failed"]);
  expect(await outcome("500")).toEqual([500, "failed"]);
  expect(await outcome("aborted")).toEqual([202, "cut off"]);
});

test("viewing a dashboard puts it first among the recents", async ({ backend }) => {
  const call = await signedIn(backend);
  for (const id of [1, 2, 1]) await call(`/api/dashboard/${id}`);

  expect(await (await call("/api/activity/recents")).json()).toMatchObject({ recents: [{ id: 1 }, { id: 2 }] });
});

test("collection items come in pages, and an empty page has no total", async ({ backend }) => {
  const call = await signedIn(backend);
  const items = async (query) => (await call(`/api/collection/3/items?${query}`)).json();

  expect(await items("models=collection")).toMatchObject({ data: [{ id: 4 }], total: 1 });
  expect(await items("models=dashboard&offset=99")).toMatchObject({ data: [{ id: 199 }], total: 100, limit: 50 });
  expect(await items("models=dashboard&offset=100")).toMatchObject({ data: [], total: null });
});
