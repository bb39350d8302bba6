import { extname } from "node:path";
import { test } from "@playwright/test";
import type { Report } from "../../src/index.js";
import { Cli } from "./cli.js";
import { makeRepository, type Repository } from "./repository.js";
import { type Route, startSite } from "./site.js";

const TYPES: Record<string, string> = { ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };

/** A site that serves a checkout's files as they are at each request. */
export function serveCheckout(repository: Repository, files: string[], routes: Record<string, Route>) {
  const routeOf =
    (name: string): Route =>
    (response) =>
      response.writeHead(200, { "content-type": TYPES[extname(name)] }).end(repository.read(name));
  return startSite({ "/": "Home", ...Object.fromEntries(files.map((name) => [`/${name}`, routeOf(name)])), ...routes });
}

export interface EditedPage {
  html: string;
  /** The page's stylesheet, in which `«old|new»` marks the edit. */
  css: string;
  scenario?: string;
  check(result: { comparisons: Report["comparisons"]; account: Report["account"]; findings: Report["findings"] }): void;
}

/** One test for each page. Each has a stylesheet of its own with an uncommitted edit, and all share one run. */
export function testEditedPages(pages: Record<string, EditedPage>) {
  test.describe.configure({ mode: "default" });
  const entries = Object.entries(pages).map(([title, page], at) => ({ title, name: `page-${at}`, ...page }));
  const sheets = (side: "$1" | "$2") =>
    Object.fromEntries(entries.map(({ name, css }) => [`${name}.css`, css.replace(/«([^|]*)\|([^»]*)»/g, side)]));
  let report: Report;

  test.beforeAll(async () => {
    const [repository, cli] = [makeRepository(), new Cli()];
    const list = entries.map(
      ({ name, scenario }) => `{ path: "/${name}", scenarios: {${scenario ? `open: (page) => ${scenario}` : ""}} }`,
    );
    repository.commit({ ...sheets("$1"), "mb-visual-check.config.mjs": `export default { pages: [${list}] }` });
    repository.write(sheets("$2"));
    const documents = entries.map(({ name, html }) => [
      `/${name}`,
      `<link rel="stylesheet" href="/${name}.css">${html}`,
    ]);
    const site = await serveCheckout(repository, Object.keys(sheets("$2")), Object.fromEntries(documents));
    try {
      const matrix = ["--theme", "light", "--viewport", "small=400x300", "--max-height", "1000"];
      const run = await cli.run(["--url", site.url, "--rebuild", "true", ...matrix], { cwd: repository.root });
      if (!run.report) throw new Error(run.output);
      report = run.report;
    } finally {
      site.stop();
      repository.remove();
      await cli.dispose();
    }
  });

  for (const { title, name, check } of entries) {
    const isOwn = ({ page }: { page?: string | undefined }) => page === `/${name}`;
    test(title, () =>
      check({
        comparisons: report.comparisons.filter(isOwn),
        account: report.account?.filter(({ file }) => file === `${name}.css`),
        findings: report.findings.filter(isOwn),
      }),
    );
  }
}
