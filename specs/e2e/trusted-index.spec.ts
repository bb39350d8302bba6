// Hints of the index that only the end of a run can confirm. A small Vite project plays Storybook, which is slow.
import { expect, mergeTests } from "@playwright/test";
import { ONE_SHOT, test as withCli, verdictsByPage } from "../support/cli.js";
import { test as withDevProject } from "../support/dev-servers.js";
import { serveCheckout } from "../support/edited-pages.js";
import { fingerprint, makeRepository, Repository } from "../support/repository.js";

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

async function search(cli, args, cwd) {
  const { report, output } = await cli.run([...args, "--rebuild", "true", ...ONE_SHOT], { cwd });
  expect(report?.errors, output).toEqual([]);
  return { verdicts: verdictsByPage(report), hasLooked: report.search.looks > 0 };
}

test("the app is not searched again for what only a story shows, until that story stops", async ({
  devProject,
  cli,
}) => {
  const { root, appUrl, write } = await devProject("vite", { files: FILES });
  const site = await serveCheckout(new Repository(root), ["src/Fold.css"], {
    "/": '<link rel="stylesheet" href="/src/Fold.css">Home',
  });
  await write({ "src/Fold.css": ".fold { color: blue }" });
  const run = () => search(cli, ["--url", site.url, "--storybook", appUrl], root);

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

test("sides that are shot in turn go straight to the page, and start again if it has gone", async ({ cli }) => {
  const repository = makeRepository({ "fold.css": ".fold { color: red }" });
  const sheet = '<link rel="stylesheet" href="/fold.css">';
  const site = await serveCheckout(repository, ["fold.css"], {
    "/": `${sheet}<a href="/old">Old</a> <a href="/moved">Moved</a>`,
    "/old": sheet + FOLD,
  });
  repository.write({ "fold.css": ".fold { color: blue }" });
  const print = fingerprint(repository.root);
  const run = () => search(cli, ["--url", site.url], repository.root);

  try {
    expect(await run()).toEqual({ verdicts: { "/old": "changed" }, hasLooked: true });
    expect(await run()).toEqual({ verdicts: { "/old": "changed" }, hasLooked: false });

    Object.assign(site.routes, { "/old": undefined, "/moved": sheet + FOLD });
    expect(await run()).toEqual({ verdicts: { "/moved": "changed" }, hasLooked: true });
    expect(fingerprint(repository.root)).toEqual(print);
  } finally {
    site.stop();
    repository.remove();
  }
});
