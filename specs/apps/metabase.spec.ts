import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "@playwright/test";
import { Client } from "../../src/apps/metabase/client.js";
import { listCollection } from "../../src/apps/metabase/collection.js";
import { Replay } from "../../src/apps/metabase/replay.js";
import { ReplyStore } from "../../src/apps/metabase/reply-store.js";
import { withThemeInHash } from "../../src/apps/metabase/routes.js";
import { accountKey } from "../../src/apps/metabase/scheme-journal.js";
import { test } from "../support/demo.js";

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
