import { expect } from "@playwright/test";
import { test as base } from "../support/cli.js";
import { serveCheckout } from "../support/edited-pages.js";
import { startStorybook } from "../support/storybook.js";

const REACT = 'import { createElement as h, useState } from "react";';
const sheet = (colour) => `.open { color: black }\n.dark .open { color: ${colour} }\n`;
const FILES = {
  ".storybook/preview.js": `${REACT}
    export default {
      // As Mock Service Worker does.
      loaders: [async () => (await navigator.serviceWorker.register("/worker.js")).scope && {}],
      initialGlobals: { theme: "light" },
      decorators: [(Story, { args, globals }) => h("div", { className: args.theme ?? globals.theme }, h(Story))],
    };`,
  "public/worker.js": "addEventListener('fetch', () => {})",
  "src/Fold.css": sheet("red"),
  "src/Fold.js": `${REACT} import "./Fold.css";
    export function Fold() {
      const [isOpen, setOpen] = useState(false);
      return isOpen ? h("p", { className: "open" }, "Opened") : h("a", { href: "#", onClick: () => setOpen(true) }, "Open");
    }`,
  "src/Fold.stories.js": `import { Fold } from "./Fold.js";
    export default { title: "Fold", component: Fold };
    const play = async ({ canvasElement }) => {
      await new Promise((done) => setTimeout(done, 300));
      canvasElement.querySelector("a").click();
    };
    export const Closed = {};
    export const Opened = { play };
    export const ByArg = { play, args: { theme: "light" } };`,
  "src/Other.stories.js": `export default { title: "Other" };
    export const Throws = { render() { throw new Error("No such prop") } };
    export const BadPlay = { render: () => "Text", play() { throw new Error("No such button") } };`,
  "page.css": "p { color: red }",
};
const story = (id) => `/?path=/story/${id}`;

const test = base.extend({
  storybook: async ({ cli }, use) => {
    let started;
    await use(async (builder) => {
      started = await startStorybook(builder, FILES);
      cli.defaults = { cwd: started.repository.root };
      return started;
    });
    await started?.stop();
  },
});

// Storybook's own start, and its megabytes of script for each story, take long on a busy machine.
test.slow();

// Only a dark shot shows an edit of this colour, so a changed one proves that the theme was set.
const EDIT = { "src/Fold.css": sheet("blue") };
const SMALL = ["--viewport", "small=400x300", "--no-states"];
const TRACED = { status: "changed", causes: [{ source: { file: "src/Fold.css", line: 2 } }] };
const failed = (message) => ({ status: "error", message: expect.stringMatching(`^${message}`) });

test("webpack5: an arg sets the theme, and a missing or throwing story is an error", async ({ cli, storybook }) => {
  const { url, repository } = await storybook("webpack5");
  repository.write(EDIT);
  const broken = ["nope--nope", "other--throws", "other--bad-play"].map(story);

  const { report, output } = await cli.run([url + story("fold--by-arg"), ...broken, ...SMALL, "--theme", "dark"]);

  expect(report.comparisons, output).toMatchObject([
    TRACED,
    failed("Storybook has no story nope--nope"),
    failed("The story threw: No such prop"),
    failed("The story threw: No such button"),
  ]);
});

test("vite: a global sets the theme, and a story is found beside the app's page", async ({ cli, storybook }) => {
  const { url, repository } = await storybook("vite");
  const site = await serveCheckout(repository, ["page.css"], {
    "/": '<meta name="color-scheme" content="light dark"><link rel="stylesheet" href="/page.css"><p>Home',
  });
  repository.write({ ...EDIT, "page.css": "p { color: blue }" });

  const { report, output } = await cli
    .run(["--url", site.url, "--rebuild", "true", "--storybook", url, ...SMALL])
    .finally(site.stop);

  expect(report.comparisons, output).toMatchObject([
    { page: "/", theme: "light", status: "changed" },
    { page: "/", theme: "dark", status: "changed" },
    { page: story("fold--opened"), theme: "light", status: "same" },
    { page: story("fold--opened"), theme: "dark", ...TRACED },
  ]);
  expect(report.account.map(({ status }) => status)).toEqual(["seen", "seen"]);
});
