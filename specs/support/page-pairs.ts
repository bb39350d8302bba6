import { test } from "@playwright/test";
import type { Report } from "../../src/index.js";
import { Cli } from "./cli.js";
import { type Route, startSite } from "./site.js";

export interface PagePair {
  before: Route;
  after: Route;
  /** Gets the comparisons of this page. */
  check(comparisons: Report["comparisons"], report: Report): void;
}

/** One test for each pair of pages. They share one run, since starting a browser costs more than shooting a page. */
export function testPagePairs(pairs: Record<string, PagePair>, { assets = {}, flags = [] as string[], env = {} } = {}) {
  test.describe.configure({ mode: "default" });
  const entries = Object.entries(pairs).map(([title, pair], index) => ({ title, path: `/page-${index}`, ...pair }));
  let report: Report;

  test.beforeAll(async () => {
    const siteOf = (side: "before" | "after") =>
      startSite({ "/": "Home", ...assets, ...Object.fromEntries(entries.map((entry) => [entry.path, entry[side]])) });
    const [before, after, cli] = [await siteOf("before"), await siteOf("after"), new Cli()];
    try {
      const sides = ["--url", after.url, "--before-url", before.url];
      const matrix = ["--theme", "light", "--viewport", "small=400x300"];
      const run = await cli.run([...entries.map(({ path }) => path), ...sides, ...matrix, ...flags], { env });
      if (!run.report) throw new Error(run.output);
      report = run.report;
    } finally {
      before.stop();
      after.stop();
      await cli.dispose();
    }
  });

  for (const { title, path, check } of entries) {
    test(title, () =>
      check(
        report.comparisons.filter(({ page }) => page === path),
        report,
      ),
    );
  }
}
