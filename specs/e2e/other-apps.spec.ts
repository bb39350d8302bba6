// What real Next, Mantine, Vue, Tailwind and Docusaurus apps do, each in a page of our own.
import { expect, mergeTests } from "@playwright/test";
import { ONE_SHOT, test as withCli, verdicts } from "../support/cli.js";
import { STARTING_FILES, test as withDevProject } from "../support/dev-servers.js";
import { testEditedPages } from "../support/edited-pages.js";
import { testPagePairs } from "../support/page-pairs.js";
import { startSite } from "../support/site.js";

const test = mergeTests(withCli, withDevProject);
const SMALL = ["--viewport", "small=400x300", "--no-states"];
/** Too large for Vite to inline. */
const image = (colour) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><rect width="20" height="20" fill="${colour}"/><!--${" x".repeat(3000)}--></svg>`;

test("vite: edited images, imported and in public/, need no watcher", async ({ devProject, cli }) => {
  const main = `${STARTING_FILES["src/main.js"]}import logo from "./logo.svg";
    document.body.insertAdjacentHTML("beforeend", '<img src="' + logo + '"><p><img src="/icon.svg">');`;
  const images = (colour) => ({ "src/logo.svg": image(colour), "public/icon.svg": `${image(colour)} ` });
  const { root, appUrl, write } = await devProject("vite", { files: { "src/main.js": main, ...images("red") } });
  await write(images("blue"));

  const { code, report, output } = await cli.run(["/", "--url", appUrl, ...ONE_SHOT], { cwd: root });

  expect(code, output).toBe(1);
  expect(report.comparisons[0].causes.map(({ source }) => source.file).sort()).toEqual([
    "public/icon.svg",
    "src/logo.svg",
  ]);
});

test("vite: a missing package is named, also where no dev server is asked", async ({ devProject, cli }) => {
  const { root, appUrl } = await devProject("vite", { files: { "src/main.js": 'import "not-installed";' } });

  const { code, output } = await cli.run(["/", "--url", appUrl, "--baseline", "none", ...ONE_SHOT], { cwd: root });

  expect([code, output]).toEqual([2, expect.stringContaining('Failed to resolve import "not-installed"')]);
});

for (const [way, rule] of Object.entries({
  "a media query": "@media (prefers-color-scheme: dark) { h1 { color: COLOUR } }",
  "an attribute": '[data-theme="dark"] h1 { color: COLOUR }',
})) {
  test(`with no page, a change that only ${way} shows in the dark theme is found`, async ({ devProject, cli }) => {
    const sheet = (colour) => ({ "src/style.css": `h1 { margin: 0 }\n${rule.replace("COLOUR", colour)}\n` });
    const { root, appUrl, write } = await devProject("vite", { files: sheet("red") });
    await write(sheet("blue"));

    const { report } = await cli.run(["--url", appUrl, ...SMALL], { cwd: root });

    expect(verdicts(report)).toEqual({ "light-small": "same", "dark-small": "changed" });
  });
}

test("Mantine's scripts are told the theme", async ({ cli }) => {
  const page = (inDark) => `<p id="text"></p><script>
    const scheme = localStorage.getItem("mantine-color-scheme-value") ?? "light";
    document.documentElement.dataset.mantineColorScheme = scheme;
    text.textContent = scheme === "dark" ? "${inDark}" : "Sun";</script>`;
  const sites = [await startSite({ "/": page("Moon") }), await startSite({ "/": page("Stars") })];

  const { report } = await cli
    .run(["/", "--before-url", sites[0].url, "--url", sites[1].url, ...SMALL])
    .finally(() => sites.forEach((site) => site.stop()));

  expect(verdicts(report)).toEqual({ "light-small": "same", "dark-small": "changed" });
});

test.describe("pages that answer 200", () => {
  const both = (body, status, message = null) => ({
    before: body,
    after: body,
    check: (comparisons) => expect(comparisons).toMatchObject([{ status, message }]),
  });
  const failing = (body, words) => both(body, "error", expect.stringContaining(words));
  const error = '<script>const error = {"message":"Failed to resolve import \\"left-pad\\""}</script>';
  const assets = {
    "/broken.js": (response) => response.writeHead(500).end(error),
    "/outdated.js": (response) => response.writeHead(504).end(),
  };

  testPagePairs(
    {
      "Page Not Found is an error": failing("<nav>Docs</nav><main><h1>Page Not Found</h1></main>", "Page Not Found"),
      "a lone 404 is an error": failing("<h1>404</h1><a href='/'>Home</a>", '"404"'),
      "an apology is an error": failing(
        "<h1>ERROR</h1><p>We can’t seem to find the page you want!</p>",
        "find the page",
      ),
      "a route that Vue Router lacks is an error": failing(
        `Frame<script>console.warn('[Vue Router warn]: No match found for location with path "' + location.pathname + '"')</script>`,
        "no such route",
      ),
      "a link to a route that it lacks is none": both(
        `Frame<script>console.warn('[Vue Router warn]: No match found for location with path "/other"')</script>`,
        "same",
      ),
      "a figure of 404 is none": both("<h1>Orders</h1><h2>404</h2>", "same"),
      "an article about them is none": both(`<h1>Page not found</h1><p>${"How to write one. ".repeat(50)}`, "same"),
      "a script that does not compile is quoted": failing('Text<script src="/broken.js"></script>', "left-pad"),
      "any other 5xx gives its status": failing('Text<script src="/outdated.js"></script>', "status 504"),
      "a framework's toolbar is left out": {
        before: "Text <nextjs-portal>Compiling</nextjs-portal>",
        after: "Text <nextjs-portal>Ready</nextjs-portal>",
        check: (comparisons) => expect(comparisons).toMatchObject([{ status: "same" }]),
      },
    },
    { assets },
  );
});

test.describe("a page with a shadow root", () => {
  testEditedPages({
    "still has the hover of a plain element compared": {
      html: '<div class="card">Card</div><p id="host"></p><script>host.attachShadow({ mode: "open" })</script>',
      css: ".card:hover { color: «red|blue» }",
      check: ({ comparisons }) =>
        expect(comparisons.filter(({ status }) => status === "changed")).toMatchObject([{ state: "hover" }]),
    },
  });
});
