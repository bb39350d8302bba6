// What the index saves in a run on both an app and a Storybook. A small Vite project plays Storybook, which is slow.
import { expect, mergeTests } from "@playwright/test";
import { ONE_SHOT, test as withCli, verdictsByPage } from "../support/cli.js";
import { test as withDevProject } from "../support/dev-servers.js";
import { serveCheckout } from "../support/edited-pages.js";
import { Repository } from "../support/repository.js";

const test = mergeTests(withCli, withDevProject);
const STORY = "/?path=/story/fold--open";
const FOLD = '<p class="fold">Opened</p>';
const FILES = {
  ".gitignore": "public/story.txt",
  "public/story.txt": FOLD,
  "public/index.json": JSON.stringify({
    entries: { "fold--open": { id: "fold--open", type: "story", importPath: "./src/Fold.stories.js" } },
  }),
  "iframe.html": '<!doctype html><script type="module" src="/src/Fold.stories.js"></script><body>Story</body>',
  "src/Fold.css": ".fold { color: red }",
  "src/Fold.stories.js": `import "./Fold.css";
    document.body.innerHTML += await (await fetch("/story.txt")).text();
    window.__STORYBOOK_PREVIEW__ = { currentRender: { phase: "finished" } };
    window.__STORYBOOK_ADDONS_CHANNEL__ = { last: (event) => (event === "storyRendered" ? [] : undefined) };`,
};

test("the app is not searched again for what only a story shows, until that story stops", async ({
  devProject,
  cli,
}) => {
  const { root, appUrl, write } = await devProject("vite", { files: FILES });
  const site = await serveCheckout(new Repository(root), ["src/Fold.css"], {
    "/": '<link rel="stylesheet" href="/src/Fold.css">Home',
  });
  await write({ "src/Fold.css": ".fold { color: blue }" });
  const run = async () => {
    const args = ["--url", site.url, "--rebuild", "true", "--storybook", appUrl, ...ONE_SHOT];
    const { report, output } = await cli.run(args, { cwd: root });
    expect(report?.errors, output).toEqual([]);
    return { verdicts: verdictsByPage(report), hasLooked: report.search.looks > 0 };
  };

  try {
    expect(await run()).toEqual({ verdicts: { [STORY]: "changed" }, hasLooked: true });
    expect(await run()).toEqual({ verdicts: { [STORY]: "changed" }, hasLooked: false });

    await write({ "public/story.txt": "Empty" });
    site.routes["/"] += FOLD;
    expect((await run()).verdicts).toEqual({ "/": "changed" });
  } finally {
    site.stop();
  }
});
