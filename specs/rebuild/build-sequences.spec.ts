// Sequences that a real dev server gives only by chance, played by a scripted one.
import { once } from "node:events";
import { expect } from "@playwright/test";
import { WebSocketServer } from "ws";
import { test as base, never } from "./fixtures.js";

const MISSING = [{ moduleName: "./src/Card.tsx", message: "Module not found" }];

const test = base.extend({
  scripted: async ({ serve, open }, use) => {
    let builds = 0;
    let last = [{ type: "hash", data: "first" }, { type: "ok" }];
    let held: (() => void)[] | undefined;

    const { url, http } = await serve((request, response) => {
      if (request.url.endsWith("/invalidate")) scripted.onForced();
      if (held) held.push(() => response.end());
      else response.end();
    });
    const sockets = new WebSocketServer({ server: http });
    const send = (messages, clients = sockets.clients) => {
      for (const client of clients) for (const message of messages) client.send(JSON.stringify(message));
    };
    sockets.on("connection", (client) => send(scripted.greeting ?? [{ type: "hot" }, ...last], [client]));

    const scripted = {
      greeting: undefined,
      onForced() {},
      open: (options) => open(url, { html: `<script src="/main.js"></script>`, ...options }),
      begin() {
        held ??= [];
        send([{ type: "invalid" }]);
      },
      finish(...verdict) {
        last = [{ type: "hash", data: `build ${++builds}` }, ...verdict];
        send(last);
        for (const answer of held ?? []) answer();
        held = undefined;
      },
      build(...verdict) {
        scripted.begin();
        scripted.finish(...verdict);
      },
      /** Resolves when the client is back. */
      dropClients() {
        for (const client of sockets.clients) client.terminate();
        return once(sockets, "connection");
      },
    };
    await use(scripted);
  },
});

test("errors between the two builds of a migration are passed over", async ({ scripted }) => {
  const server = await scripted.open();
  const move = async () => {
    scripted.build({ type: "errors", data: MISSING });
    setTimeout(() => scripted.build({ type: "warnings", data: [] }), 300);
  };
  expect((await server.after(move, [], never)).reacted).toBe(true);
});

test("an error that a forced build cures is no error", async ({ scripted }) => {
  const server = await scripted.open();
  scripted.onForced = () => scripted.build({ type: "ok" });
  const build = await server.after(async () => scripted.build({ type: "errors", data: MISSING }), [], never);
  expect(build.superseded.aborted).toBe(false);
});

test("warnings that come before errors are not a good verdict", async ({ scripted }) => {
  const server = await scripted.open({ laterTimeoutMs: 1_000 });
  const move = async () => scripted.build({ type: "warnings", data: [], params: { preventReloading: true } });
  await expect(server.after(move, [], never)).rejects.toThrow(/to finish building[^]*--timeout/);
});

test("a second build supersedes the first verdict at once", async ({ scripted }) => {
  const server = await scripted.open();
  const build = await server.after(async () => scripted.build({ type: "ok" }), [], never);
  expect(build.superseded.aborted).toBe(false);

  scripted.begin();
  await once(build.superseded, "abort");
  expect(await build.confirmed()).toBe(false);
});

test("a silent watcher has not reacted", async ({ scripted }) => {
  const waits: string[] = [];
  const server = await scripted.open({ laterTimeoutMs: 3_000, onWait: (text) => waits.push(text) });
  expect((await server.after(async () => {}, [], never)).reacted).toBe(false);
  expect(waits.join()).toContain("to notice the changed files");
});

test("a dropped socket costs nothing if no build was missed", async ({ scripted }) => {
  const build = await (await scripted.open()).current();
  await scripted.dropClients();
  expect(await build.confirmed()).toBe(true);
});

test("the replayed verdict is not believed while a missed build runs", async ({ scripted }) => {
  const build = await (await scripted.open()).current();
  const reconnected = scripted.dropClients();
  scripted.begin();
  await reconnected;

  // Longer than the quiet period, in which the socket says nothing.
  setTimeout(() => scripted.finish({ type: "ok" }), 2_500);
  expect(await build.confirmed()).toBe(false);
});

test("stopping ends a wait at once", async ({ scripted }) => {
  const server = await scripted.open();
  const stop = new AbortController();
  const move = async () => {
    scripted.begin();
    setTimeout(() => stop.abort("stopped"), 50);
  };
  await expect(server.after(move, [], stop.signal)).rejects.toBe("stopped");
});

test("a refused host is named", async ({ scripted }) => {
  scripted.greeting = [{ type: "error", data: "Invalid Host/Origin header" }];
  await expect(scripted.open()).rejects.toThrow("Add 127.0.0.1 to its `allowedHosts`");
});

test("an app's own socket is not taken for a dev server", async ({ scripted }) => {
  scripted.greeting = [{ type: "chat", data: "hello" }];
  await expect(scripted.open()).rejects.toThrow("static build");
});
