import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test as base } from "@playwright/test";

export const test = base.extend<{ folder: string }>({
  folder: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), "mb-visual-ci-"));
    await use(folder);
    await rm(folder, { recursive: true, force: true });
  },
});

export function shot(page, status = "same", theme = "light") {
  const image = (side) => `${page.slice(1)}/${side}-${theme}-desktop.png`;
  return {
    page,
    theme,
    viewport: "desktop",
    state: "default",
    status,
    changedPixels: status === "changed" ? 12 : 0,
    before: image("before"),
    after: image("after"),
    diff: status === "changed" ? image("diff") : null,
    beforeSize: null,
    afterSize: null,
    layoutHeight: null,
    regions: [],
    causes: [],
    unstable: [],
    message: null,
    notes: [],
  };
}

export function report(fields = {}, run = {}) {
  return {
    formatVersion: 1,
    status: "same",
    comparisons: [shot("/a")],
    findings: [],
    changedFiles: [],
    warnings: [],
    errors: [],
    ...fields,
    run: {
      toolVersion: "1.0.0",
      startedAt: "2026-01-01T00:00:00.000Z",
      durationMs: 1000,
      url: "http://localhost:3000",
      browser: { name: "chromium", version: "150", platform: "linux" },
      before: { kind: "git", label: "HEAD", commit: "1111111" },
      after: { commit: "2222222", branch: "main", uncommitted: false },
      themes: ["light"],
      viewports: [{ name: "desktop", width: 1280, height: 900, scale: 1 }],
      pages: ["/a"],
      shard: null,
      clock: "2026-01-01T00:00:00.000Z",
      codeDiffers: true,
      phases: [],
      ...run,
    },
  };
}

/** Writes a run's folder. Each image, and each of `extraFiles`, holds its own path. */
export async function store(dir, run, extraFiles = []) {
  const images = run.comparisons.flatMap(({ before, after, diff }) => [before, after, diff]).filter(Boolean);
  await mkdir(dir, { recursive: true });
  for (const path of [...images, ...extraFiles]) {
    await mkdir(dirname(join(dir, path)), { recursive: true });
    await writeFile(join(dir, path), path);
  }
  await writeFile(join(dir, "report.json"), JSON.stringify(run));
  return dir;
}
