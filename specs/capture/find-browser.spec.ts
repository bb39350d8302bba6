import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { test as base, expect } from "@playwright/test";
import { findBrowser } from "../../src/capture/find-browser.js";
import { compileChild } from "../support/child-script.js";

const test = base.extend<{ folder: string }>({
  folder: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), "find-browser-"));
    await use(folder);
    await rm(folder, { recursive: true });
  },
});

async function addFile(path, mode = 0o755) {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, "", { mode });
  return path;
}

/** Playwright reads the place of its browsers once, so the look-ups run in a process of their own. */
async function lookUp(folder) {
  const script = compileChild(new URL("look-up-browsers.js", import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [script], {
    env: { PATH: join(folder, "bin"), PLAYWRIGHT_BROWSERS_PATH: join(folder, "cache") },
  });
  return JSON.parse(stdout);
}

test("the override is a path, a macOS app or a command", async ({ folder }) => {
  const file = await addFile(join(folder, "My Browser.app/Contents/MacOS/My Browser"));
  expect(await findBrowser("chromium", file)).toBe(file);
  expect(await findBrowser("chromium", join(folder, "My Browser.app"))).toBe(file);
  expect(await findBrowser("firefox", " git ")).toMatch(/.[/\\]git/);
});

test("a wrong override is refused, not passed over", async ({ folder }) => {
  for (const wrong of ["no-such-browser", folder, await addFile(join(folder, "not-executable"), 0o644)]) {
    await expect(findBrowser("chromium", wrong)).rejects.toThrow(`MB_VISUAL_BROWSER is "${wrong}"`);
  }
});

test("with no browser, the error gives a command that exists", async ({ folder }) => {
  const found = await lookUp(folder);
  const [, cli] = /node "(.+)" install firefox/.exec(found.firefox);
  expect(existsSync(cli)).toBe(true);

  test.skip(existsSync(found.chromium), "This machine has a browser in one of the usual places.");
  expect(found.chromium).toContain("install chromium-headless-shell");
});

test("Playwright's headless shell comes first, then its full browser, then an installed one", async ({ folder }) => {
  await addFile(join(folder, "bin/microsoft-edge"));
  const chrome = await addFile(join(folder, "bin/google-chrome"));
  const { chromium, own } = await lookUp(folder);
  expect(chromium).toBe(chrome);

  await addFile(own);
  expect((await lookUp(folder)).chromium).toBe(own);

  const [, revision] = /chromium-(\d+)/.exec(own);
  await addFile(join(folder, `cache/chromium_headless_shell-${revision}/INSTALLATION_COMPLETE`));
  expect((await lookUp(folder)).chromium).toBeUndefined();
});
