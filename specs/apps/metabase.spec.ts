import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "@playwright/test";
import { Client } from "../../src/apps/metabase/client.js";
import { listCollection } from "../../src/apps/metabase/collection.js";
import { RememberedFilters } from "../../src/apps/metabase/remembered-filters.js";
import { Replay } from "../../src/apps/metabase/replay.js";
import { ReplyStore } from "../../src/apps/metabase/reply-store.js";
import { RequestFailures } from "../../src/apps/metabase/request-failures.js";
import { withThemeInHash } from "../../src/apps/metabase/routes.js";
import { accountKey } from "../../src/apps/metabase/scheme-journal.js";
import { openDevServer } from "../../src/rebuild/dev-server.js";
import { test } from "../support/demo.js";
import { startSite } from "../support/site.js";

const replyOf = (status, json = {}) => ({ status, headers: {}, body: Buffer.from(JSON.stringify(json)) });
const requestOf = (method, path, json) => ({ method, path, body: json && Buffer.from(JSON.stringify(json)) });

test("a collection gives each tab and question, through paging and nested collections", async ({ demo }) => {
  const client = new Client(demo.url, 60_000, { "x-api-key": demo.apiKey });
  const list = (id) => listCollection(client, id, new AbortController().signal);

  const sales = await list("1");
  expect(sales).toEqual(
    expect.arrayContaining(["/dashboard/1", "/dashboard/2?tab=1", "/dashboard/2?tab=2", "/question/1"]),
  );
  expect(sales).not.toContain("/dashboard/2");
  expect(new Set(await list("3")).size).toBe(200);
  await expect(list("77")).rejects.toThrow("has no collection 77");
});

test.describe("a colour-scheme journal", () => {
  /** Under the id of this process but another start time, as when an id has been reused. */
  function leaveJournal({ demo, cli }, text) {
    const file = join(
      cli.stateFolder,
      "mb-visual-check/color-schemes",
      `${accountKey(demo.url, 1)}.${process.pid}.0.0.json`,
    );
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  }
  const stored = (url) =>
    readFileSync(join(import.meta.dirname, "stored/color-scheme-1.json"), "utf8").replace("http://localhost:3000", url);

  test("of format 1 is recovered, by its own user alone", async ({ demo, cli }) => {
    leaveJournal({ demo, cli }, stored(demo.url));

    const asAnother = await cli.run(["recover"], { env: { MB_VISUAL_API_KEY: demo.apiKey } });
    expect([asAnother.code, demo.backend.colorScheme(3)]).toEqual([2, null]);

    expect([(await cli.run(["recover"])).code, demo.backend.colorScheme()]).toEqual([0, "dark"]);
  });

  test("for another address gets none of the credentials", async ({ demo, cli }) => {
    leaveJournal({ demo, cli }, stored(demo.url));

    const { code, output } = await cli.run(["recover"], { env: { MB_VISUAL_URL: `${demo.devServerUrl}/other` } });

    expect([code, output]).toEqual([2, expect.stringContaining(`recover --url ${demo.url}`)]);
    expect(demo.backend.requests.map(({ path }) => path)).toEqual(["/api/health"]);
  });

  test("from a newer version is kept", async ({ demo, cli }) => {
    const file = leaveJournal({ demo, cli }, '{"formatVersion":2}');

    expect(await cli.run(["recover"])).toMatchObject({ code: 2, output: expect.stringContaining(file) });
    expect(readFileSync(file, "utf8")).toBe('{"formatVersion":2}');
  });
});

test.describe("replay", () => {
  function serverOf({ folder }, scope = "all") {
    const store = new ReplyStore(folder);
    let answers = 0;
    const askServer = async () => ({ status: 200, headers: {}, body: Buffer.from(String(++answers)) });
    return () => {
      const replay = new Replay(store, "page", scope);
      const ask = async (method, path, body) =>
        Number((await replay.answer({ method, path, body: body && Buffer.from(body) }, askServer)).body.toString());
      return { ask, settled: () => replay.settled() };
    };
  }
  const QUERY = "/api/dashboard/1/dashcard/2/card/3/query";

  test("repeats the same question, whatever the id of the load, and no other", async ({ cli }) => {
    const load = serverOf(cli);
    expect(await load().ask("POST", QUERY, '{"dashboard_load_id":"a-1","parameters":[]}')).toBe(1);
    expect(await load().ask("POST", QUERY, '{"dashboard_load_id":"b-2","parameters":[]}')).toBe(1);
    expect(await load().ask("POST", QUERY, '{"dashboard_load_id":"b-2","parameters":[7]}')).toBe(2);
    expect(await load().ask("GET", "/api/session/properties")).toBe(3);
    expect(await load().ask("GET", "/api/session/properties")).toBe(4);
  });

  test("covers each POST that only reads, and outlasts those and telemetry", async ({ cli }) => {
    const load = serverOf(cli);
    const paths = ["metric/dataset", "metric/breakout-values", "dataset/query_metadata", "dataset/parameter/values"];
    const askAll = ({ ask }) => Promise.all(paths.map((path) => ask("POST", `/api/${path}`, "{}")));
    const first = await askAll(load());

    const second = load();
    second.settled();
    await second.ask("POST", "/api/analytics/internal");
    expect(await askAll(second)).toEqual(first);
  });

  test("looks past the random ids of clauses, and answers each load with its own", async ({ cli }) => {
    const store = new ReplyStore(cli.folder);
    let answers = 0;
    async function ask(sortedBy, value) {
      const ids = [randomUUID(), randomUUID()];
      const query = { aggregation: ids.map((id) => ["count", { "lib/uuid": id }]), sort: ids[sortedBy], value };
      const askServer = async () => replyOf(202, { answer: ++answers, ids });
      const reply = await new Replay(store, "page", "all").answer(requestOf("POST", "/api/dataset", query), askServer);
      const json = JSON.parse(reply.body.toString());
      expect(json.ids).toEqual(ids);
      return json.answer;
    }
    const value = randomUUID();
    expect([await ask(0, value), await ask(0, value), await ask(1, value), await ask(0, randomUUID())]).toEqual([
      1, 1, 2, 3,
    ]);
  });

  test("lets a second try reach the server", async ({ cli }) => {
    const replay = new Replay(new ReplyStore(cli.folder), "page", "all");
    const ask = async (status) =>
      (await replay.answer(requestOf("GET", "/api/card/1"), async () => replyOf(status))).status;
    expect([await ask(503), await ask(200)]).toEqual([503, 200]);
  });

  test("gives two loads that ask at the same moment one answer", async ({ cli }) => {
    const load = serverOf(cli);
    expect(await Promise.all([load().ask("POST", QUERY), load().ask("POST", QUERY)])).toEqual([1, 1]);
  });

  test("between two instances covers recents alone", async ({ cli }) => {
    const load = serverOf(cli, "recents");
    const askBoth = async ({ ask }) => [
      await ask("GET", "/api/activity/recents?context=views"),
      await ask("POST", QUERY),
    ];
    expect([await askBoth(load()), await askBoth(load())]).toEqual([
      [1, 2],
      [1, 3],
    ]);
  });

  test("ends once a scenario has changed something", async ({ cli }) => {
    const { ask, settled } = serverOf(cli)();
    expect([
      await ask("GET", "/api/bookmark"),
      await ask("POST", "/api/activity/recents"),
      await ask("GET", "/api/bookmark"),
    ]).toEqual([1, 2, 1]);
    settled();
    expect([await ask("POST", "/api/bookmark/card/1"), await ask("GET", "/api/bookmark")]).toEqual([3, 4]);
  });

  test("gives way to a page that polls for its first content", async ({ cli }) => {
    const load = serverOf(cli);
    const { ask } = load();
    const answers = [];
    for (let poll = 0; poll < 5; poll++) answers.push(await ask("GET", "/api/database/1"));
    expect([...answers, await load().ask("GET", "/api/database/1")]).toEqual([1, 1, 1, 2, 3, 3]);
  });
});

test("a public page keeps its other options beside the theme", () => {
  expect(withThemeInHash("/public/dashboard/a?x=1#theme=transparent&titled=false", "dark")).toBe(
    "/public/dashboard/a?x=1#titled=false&theme=night",
  );
});

for (const [method, path, statuses, isFailure] of [
  ["GET", "/api/collection/1/items?limit=5", [500], true],
  ["GET", "/api/collection/1/items?limit=5", [503, 200], false],
  ["GET", "/api/ee/library", [402], false],
  ["GET", "/api/setting/version-info", [500], false],
  ["GET", "/api/premium-features/token/status", [502], false],
  ["POST", "/api/analytics/internal", [500], false],
  ["POST", "/api/activity/recents", [500], false],
  ["POST", "/api/dataset/query_metadata", [500], true],
  ["POST", "/api/dataset/query_metadata", [403], false],
  ["POST", "/api/metric/breakout-values", [400], true],
]) {
  test(`${statuses.join(" then ")} for ${method} ${path} ${isFailure ? "fails" : "spares"} the page`, () => {
    const failures = new RequestFailures();
    for (const status of statuses) failures.answered(requestOf(method, path), replyOf(status));
    expect(failures.first).toEqual(isFailure ? expect.stringContaining(path.split("?")[0]) : undefined);
  });
}

test.describe("remembered filters", () => {
  const QUERY = "/api/dashboard/pivot/1/dashcard/2/card/3/query";
  const dashboard = {
    id: 1,
    parameters: [{ id: "plain" }, { id: "preset", default: ["x"] }],
    last_used_param_values: { plain: ["mine"], preset: ["mine"] },
  };

  /** Gives the values of each query that reaches the server, and what the user is told. */
  async function runQuery(filter, { answer = async () => replyOf(202), statusOfNext = 202 } = {}) {
    const [sent, notices] = [[], []];
    const note = ({ parameters }) => sent.push(parameters.map(({ value }) => value));
    const client = new Client("http://metabase.test", 0);
    client.call = async (_, { json }) => (note(json), replyOf(statusOfNext));
    const filters = new RememberedFilters(client, { notice: (text) => notices.push(text) });
    await filters.forward(requestOf("GET", "/api/dashboard/1"), async () => replyOf(200, dashboard));
    await filters
      .forward(requestOf("POST", QUERY, { parameters: [filter] }), (body) => (note(JSON.parse(body)), answer()))
      .catch(() => {});
    await filters.finish();
    return { sent, notices };
  }

  for (const [name, filter, sent] of [
    ["an empty filter is not sent", { id: "plain", value: null }, [[]]],
    ["the user's own value needs no putting back", { id: "plain", value: ["mine"] }, [[["mine"]]]],
    ["another value is put back", { id: "plain", value: ["run"] }, [[["run"]], [["mine"]]]],
    ["a cleared default is sent", { id: "preset", value: null }, [[null], [["mine"]]]],
    [
      "an empty SQL variable is sent",
      { id: "plain", value: null, target: ["variable", ["template-tag", "a"]] },
      [[null], [["mine"]]],
    ],
  ]) {
    test(name, async () => expect(await runQuery(filter)).toEqual({ sent, notices: [] }));
  }

  test("are put back after a query that was cut off, or the user is told", async () => {
    const answer = () => Promise.reject(new Error("Stopped"));
    expect(await runQuery({ id: "plain", value: ["run"] }, { answer, statusOfNext: 401 })).toEqual({
      sent: [[["run"]], [["mine"]]],
      notices: [expect.stringContaining("Dashboard 1 may now open with this run's filter values")],
    });
  });
});

test.describe("a dev server that may still be starting", () => {
  const open = (appUrl, html, options) =>
    openDevServer({ appUrl, html, cwd: "", timeoutMs: 60_000, signal: new AbortController().signal, ...options });

  test("is waited for, and named if it never listens", async ({ demo }) => {
    const html = await (await fetch(demo.url)).text();
    await demo.devServer.stop();
    await expect(open(demo.url, html, { startMs: 100, onWait() {} })).rejects.toThrow(
      `${demo.devServerUrl} is not answering (ECONNREFUSED). Waited 0.1 s`,
    );

    let starting;
    const server = await open(demo.url, html, {
      startMs: 120_000,
      onWait: () => (starting ??= demo.devServer.start()),
    });
    await Promise.all([starting, server.close()]);
    expect(server.kind).toBe("rspack");
  });

  test("is not waited for by a static build", async () => {
    const site = await startSite({ "/main.js": "" });
    const waits = [];
    const options = { startMs: 600_000, onWait: (text) => waits.push(text) };
    await expect(open(site.url, '<script src="/main.js"></script>', options).finally(site.stop)).rejects.toThrow(
      "static build",
    );
    expect(waits.join()).not.toContain("listening");
  });
});
