import { expect } from "@playwright/test";
import { ONE_SHOT, test } from "../support/cli.js";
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

for (const builder of ["vite", "webpack5"]) {
  test(`${builder}: the story that shows a change is found, and a broken one is an error`, async ({ cli }) => {
    // Storybook's own start, and its megabytes of script for each story, take long on a busy machine.
    test.slow();
    const { url, repository, stop } = await startStorybook(builder, FILES);
    const site = await serveCheckout(repository, ["page.css"], {
      "/": '<link rel="stylesheet" href="/page.css"><p>Home',
    });
    cli.defaults = { cwd: repository.root };
    try {
      repository.write({ "src/Fold.css": sheet("blue") });
      const matrix = ["--viewport", "small=400x300", "--no-states"];
      const named = await cli.run([`${url}${story("fold--by-arg")}`, story("fold--opened"), ...matrix]);
      expect(
        named.report.comparisons.map(({ status }) => status),
        named.output,
      ).toEqual(["same", "changed", "same", "changed"]);
      expect(named.report.comparisons[1].causes[0].source).toEqual({ file: "src/Fold.css", line: 2 });

      const broken = await cli.run([
        "--url",
        url,
        ...["nope--nope", "other--throws", "other--bad-play"].map(story),
        ...ONE_SHOT,
      ]);
      expect(broken.report.comparisons.map(({ status, message }) => `${status} ${message}`)).toEqual([
        expect.stringMatching(/^error Storybook has no story nope--nope/),
        expect.stringMatching(/^error The story threw: No such prop/),
        expect.stringMatching(/^error The story threw: No such button/),
      ]);

      repository.write({ "src/Fold.css": sheet("red").replace("black", "green"), "page.css": "p { color: blue }" });
      const both = await cli.run(["--url", site.url, "--rebuild", "true", "--storybook", url, ...ONE_SHOT]);
      expect(
        both.report.comparisons.map(({ page, status }) => [page, status]),
        both.output,
      ).toEqual([
        ["/", "changed"],
        [story("fold--opened"), "changed"],
      ]);
      expect(both.report.account.map(({ status }) => status)).toEqual(["seen", "seen"]);
    } finally {
      site.stop();
      await stop();
    }
  });
}
