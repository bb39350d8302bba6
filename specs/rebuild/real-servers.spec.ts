import { join } from "node:path";
import { expect } from "@playwright/test";
import { bundleMentions, digestCode, sameCode } from "../../src/rebuild/code-digest.js";
import { STARTING_FILES } from "../support/dev-servers.js";
import { never, test } from "./fixtures.js";

const MIGRATION = {
  "src/title.js": `export { title } from "./migrated.js";\n`,
  "src/migrated.js": `export const title = "Profit";\n`,
};
const UNDO = { "src/title.js": STARTING_FILES["src/title.js"], "src/migrated.js": null };

function change(server, project, files) {
  const paths = Object.keys(files).map((name) => join(project.root, name));
  return server.after(async () => void (await project.write(files)), paths, never);
}

/** Loads the app afresh, and leaves it so that it cannot update itself. */
async function load(page, project) {
  const urls: string[] = [];
  const record = (request) => ["script", "stylesheet"].includes(request.resourceType()) && urls.push(request.url());
  page.on("request", record);
  await page.goto(project.appUrl);
  const title = await page.locator("h1").textContent();
  page.off("request", record);
  await page.goto("about:blank");
  return { title, urls, digest: await digestCode(urls, never) };
}

/** Loads at the first good verdict, and again for each build that follows. */
async function loadBuild(page, project, server, build) {
  expect(build.reacted).toBe(true);
  for (;;) {
    const loaded = await load(page, project).catch((error) => error);
    if (await build.confirmed()) return loaded;
    build = await server.current();
  }
}

for (const kind of ["rspack", "webpack", "vite"] as const) {
  test(`${kind}: each swap is served, and the digest follows the source`, async ({ devProject, open, page }) => {
    const project = await devProject(kind);
    const server = await open(project.appUrl);
    const swap = async (files) => loadBuild(page, project, server, await change(server, project, files));
    expect(server.kind).toBe(kind);
    const start = await loadBuild(page, project, server, await server.current());

    const migrated = await swap(MIGRATION);
    expect(migrated.title).toBe("Profit");
    expect(sameCode(start.digest, migrated.digest)).toBe(false);
    const paths = ["app/src/migrated.js", "src/style.css", "src/unused.js", "docs/title.js"];
    expect(await bundleMentions(migrated.urls, paths)).toEqual(["app/src/migrated.js", "src/style.css"]);

    const reverted = await swap(UNDO);
    expect(reverted.title).toBe("Revenue");
    expect(reverted.digest).toEqual(start.digest);

    await change(server, project, { "src/style.css": "h1 { color: #303d47; }" });
    await expect.poll(async () => sameCode(start.digest, await digestCode(start.urls, never))).toBe(false);
  });
}

for (const kind of ["rspack", "vite"] as const) {
  test(`${kind}: a compile error quotes the file, and the way back works`, async ({ devProject, open }) => {
    const project = await devProject(kind);
    const server = await open(project.appUrl);
    await server.current();

    await expect(change(server, project, { "src/title.js": MIGRATION["src/title.js"] })).rejects.toThrow(
      /cannot compile[^]*src\/title\.js[^]*migrated\.js/,
    );
    expect((await change(server, project, UNDO)).reacted).toBe(true);
  });

  test(`${kind}: a late watcher is waited for`, async ({ devProject, open, page }) => {
    const project = await devProject(kind, { watcherDelay: kind === "rspack" ? 5_000 : 1_000 });
    const server = await open(project.appUrl);
    await server.current();

    const build = await change(server, project, { "src/title.js": MIGRATION["src/migrated.js"] });
    expect(build.reacted).toBe(true);
    expect((await load(page, project)).title).toBe("Profit");
  });
}

test("Vite as middleware, which has no error page, still names what does not compile", async ({ devProject, open }) => {
  const project = await devProject("vite", { viteAsMiddleware: true });
  const server = await open(project.appUrl);

  await expect(change(server, project, { "src/title.js": MIGRATION["src/title.js"] })).rejects.toThrow(
    /src\/title\.js[^]*Failed to resolve import/,
  );
});

test("Vite: a deleted file that is still imported is an error until it is back", async ({ devProject, open }) => {
  const project = await devProject("vite");
  const server = await open(project.appUrl);

  await expect(change(server, project, { "src/title.js": null })).rejects.toThrow(/cannot compile[^]*title\.js/);
  expect((await change(server, project, UNDO)).reacted).toBe(true);
});

test("a Vite watcher that misses one of two files has not reacted", async ({ devProject, open }) => {
  const project = await devProject("vite", { unwatched: "src/style.css" });
  const server = await open(project.appUrl, { laterTimeoutMs: 6_000 });

  const build = await change(server, project, { ...MIGRATION, "src/style.css": "h1 { color: red; }" });
  expect(build.reacted).toBe(false);
});

test("a first build is waited for, with progress, on a socket at any path", async ({ devProject, open }) => {
  const project = await devProject("rspack", { firstBuildDelay: 1_000, socketPath: "/live" });
  const waits: string[] = [];
  const server = await open(project.appUrl, { onWait: (text) => waits.push(text) });

  expect(server.kind).toBe("rspack");
  expect(waits.join()).toContain("to finish building");
});

test("a socket dropped while we are busy comes back; a dead server still gets the move", async ({
  devProject,
  open,
}) => {
  const project = await devProject("rspack");
  const server = await open(project.appUrl);
  await server.current();

  const missPings = async () => {
    await project.write(MIGRATION);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2_200);
  };
  expect((await server.after(missPings, [], never)).reacted).toBe(true);

  await project.stopServer();
  let moves = 0;
  const move = async () => void moves++;
  await expect(server.after(move, [], never)).rejects.toThrow(/dev server at .* is not answering/);
  await expect(server.after(move, [], AbortSignal.abort("stopped"))).rejects.toBe("stopped");
  expect(moves).toBe(2);
});
