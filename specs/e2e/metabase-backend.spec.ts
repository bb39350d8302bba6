import { expect } from "@playwright/test";
import { FILTERED_DASHBOARD } from "../../demo/backend/content.js";
import { ONE_SHOT, verdictsByPage } from "../support/cli.js";
import { smallChange, test } from "../support/demo.js";

const FILTERED = `/dashboard/${FILTERED_DASHBOARD}`;
const against = (baseline) => [...ONE_SHOT, "--baseline", baseline];

test("an API key sees a question as a person does, with no newcomer's modal", async ({ demo, cli }) => {
  // The app bar shows who is signed in.
  const page = ["/question/1", "--crop", '[data-testid="visualization-root"]'];
  const { out } = await cli.run([...page, ...against("none")]);
  demo.backend.requests.length = 0;

  const { report } = await cli.run([...page, ...against(out)], { env: { MB_VISUAL_API_KEY: demo.apiKey } });

  expect(verdictsByPage(report)).toEqual({ "/question/1": "same" });
  expect(demo.backend.requests.filter(({ method, path }) => method !== "GET" && path.includes("/user/"))).toEqual([]);
});

for (const [page, path, message] of [
  ["/metric/1", "/api/timeline", "GET /api/timeline failed with status 500: The connection pool is closed"],
  ["/metric/1", "/api/metric/dataset", "The query /api/metric/dataset failed"],
  ["/question/1", "/api/card/1", "GET /api/card/1 failed with status 500"],
]) {
  test(`a 500 from ${path} is an error that names it`, async ({ demo, cli }) => {
    demo.backend.faults.failingPath = path;

    const { code, output } = await cli.run([page, ...against("none")]);

    expect([code, output]).toEqual([2, expect.stringContaining(message)]);
  });
}

test("a metric over moving data, a failed version check and Metabot's greeting raise no alarm", async ({
  demo,
  cli,
}) => {
  await demo.apply(smallChange);
  demo.backend.faults.movingData = true;

  const { report } = await cli.run(["/metric/1", "/question/ask", ...ONE_SHOT]);

  expect(verdictsByPage(report)).toEqual({ "/metric/1": "same", "/question/ask": "same" });
  expect(demo.backend.requests.filter(({ path }) => path === "/api/metric/dataset")).toHaveLength(1);
});

test("remembered filters neither reach a run nor are changed by one", async ({ demo, cli }) => {
  const pages = [FILTERED, `${FILTERED}?region=Asia`];
  const remembered = demo.backend.rememberedFilters(FILTERED_DASHBOARD);
  const { out } = await cli.run([...pages, ...against("none")]);
  expect(remembered).toEqual({});

  remembered.a1b2c3 = "Europe";
  const { report } = await cli.run([...pages, ...against(out)]);

  expect(report.comparisons.map(({ status }) => status)).toEqual(["same", "same"]);
  expect(remembered).toEqual({ a1b2c3: "Europe" });
});

test("a changed backend file leaves queries live, and recents shared", async ({ demo, cli }) => {
  await demo.apply(smallChange, { "src/metabase/util.clj": "(ns metabase.util)\n" });

  await cli.run(["/", "/question/1", ...ONE_SHOT]);

  const timesAsked = (start) => demo.backend.requests.filter(({ path }) => path.startsWith(start)).length;
  expect(timesAsked("/api/activity/recents")).toBe(1);
  expect(timesAsked("/api/card/1/query")).toBeGreaterThan(1);
});

test("a front end that is not built yet is named when time runs out, which for doctor is soon", async ({
  demo,
  cli,
}) => {
  demo.backend.faults.frontEndUnbuilt = true;
  await demo.apply(smallChange);
  for (const args of [["/", "--timeout", "2"], ["doctor"]]) {
    expect(await cli.run(args)).toMatchObject({
      code: 2,
      output: expect.stringMatching(/Waited 2 s .* front end has not been built.*bun run build-hot/),
    });
  }
});

test("a run waits for the front end to be built, and for its dev server to listen", async ({ demo, cli }) => {
  await demo.apply(smallChange);
  await demo.devServer.stop();
  expect((await cli.run(["doctor"])).output).toContain("is not answering (ECONNREFUSED). Start it");

  demo.backend.faults.frontEndUnbuilt = true;
  const run = cli.start(["/question/1", ...ONE_SHOT]);
  await run.printed("its front end has not been built");
  demo.backend.faults.frontEndUnbuilt = false;
  await run.printed("Waiting for the dev server to start listening");
  await demo.devServer.start();

  expect(verdictsByPage((await run.done).report)).toEqual({ "/question/1": "same" });
});
