// Runs to report on, with small real PNG files.
import { mkdir, mkdtemp, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test as base } from "@playwright/test";
import { PNG } from "pngjs";
import { runStatus } from "../../src/model/status.js";
import { writeReports } from "../../src/report/write-reports.js";

export const test = base.extend<{ dir: string }>({
  dir: async ({}, use) => {
    const dir = await realpath(await mkdtemp(join(tmpdir(), "mb-visual-report-")));
    await use(dir);
    await rm(dir, { recursive: true, force: true });
  },
});

export const SIZE = { width: 400, height: 300 };
export const TITLE = { x: 40, y: 40, width: 80, height: 16 };
export const DOT = { x: 350, y: 260, width: 1, height: 1 };
export const CLOCK = { x: 300, y: 20, width: 60, height: 16 };
/** The sides have different backgrounds, so any pixel on the stage tells which image it came from. */
export const COLORS = { before: [0, 0, 200], after: [0, 200, 0], diff: [230, 230, 230] };

export function png(color, { size = SIZE, marks = [], mark = [255, 0, 0] } = {}) {
  const image = new PNG({ ...size });
  image.data.fill(Buffer.from([...color, 255]));
  for (const { x, y, width, height } of marks) {
    for (let row = y; row < y + height; row++) {
      const start = (row * size.width + x) * 4;
      image.data.fill(Buffer.from([...mark, 255]), start, start + width * 4);
    }
  }
  return PNG.sync.write(image, { filterType: 2 });
}

export async function writeFiles(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(dir, path)), { recursive: true });
    await writeFile(join(dir, path), content);
  }
}

export const cause = (fields = {}) => ({
  kind: "style",
  element: 'h3 "Revenue"',
  count: 8,
  property: "color",
  before: "#f2f3f4",
  after: "#303d46",
  beforeToken: "--mb-color-text-primary",
  afterToken: null,
  source: { file: "src/CardTitle.module.css", line: 4 },
  boxes: [TITLE],
  regions: [0],
  notes: ["ignores the theme", "contrast 15.5 → 1.5"],
  probablyIntended: false,
  ...fields,
});

export const same = (fields = {}) => ({
  page: "/dashboard/1",
  theme: "light",
  viewport: "desktop",
  state: "default",
  status: "same",
  changedPixels: 0,
  before: "page/before.png",
  after: "page/before-again.png",
  diff: null,
  beforeSize: SIZE,
  afterSize: SIZE,
  layoutHeight: 300,
  regions: [],
  causes: [],
  unstable: [],
  message: null,
  notes: [],
  ...fields,
});

export const changed = (fields = {}) =>
  same({
    theme: "dark",
    status: "changed",
    changedPixels: 1281,
    after: "page/after.png",
    diff: "page/diff.png",
    regions: [TITLE, DOT],
    causes: [cause()],
    ...fields,
  });

export function reportOf(comparisons, { run = {}, ...fields } = {}) {
  return {
    formatVersion: 1,
    status: runStatus({ comparisons, errors: fields.errors ?? [] }),
    run: {
      toolVersion: "0.1.0",
      startedAt: "2026-01-15T10:30:00.000Z",
      durationMs: 7400,
      url: "http://localhost:3000",
      browser: { name: "chromium", version: "140.0", platform: "linux" },
      before: { kind: "git", label: "HEAD", commit: "1a2b3c4d".repeat(5) },
      after: { commit: "1a2b3c4d".repeat(5), branch: "migrate-cards", uncommitted: true },
      themes: ["light", "dark"],
      viewports: [
        { name: "desktop", width: 1280, height: 900, scale: 1 },
        { name: "narrow", width: 640, height: 900, scale: 1 },
      ],
      pages: [...new Set(comparisons.map(({ page }) => page))],
      shard: null,
      clock: "2026-01-15T10:30:00.000Z",
      codeDiffers: true,
      phases: [{ name: "shoot", ms: 5000 }],
      ...run,
    },
    comparisons,
    findings: [],
    changedFiles: [],
    warnings: [],
    errors: [],
    ...fields,
  };
}

/** Every status and every section, with the worst page last. */
export function mixedReport() {
  const snap = cause({
    element: "span.badge",
    count: 1,
    property: "border-radius",
    before: "5px",
    after: "6px",
    beforeToken: null,
    afterToken: "--mantine-radius-sm",
    source: { file: "src/Badge.module.css", line: 9 },
    boxes: [DOT],
    regions: [1],
    notes: [],
    probablyIntended: true,
  });
  const unstable = [{ element: 'time "10:30"', mask: "[data-testid='clock']", box: CLOCK }];
  const oneSided = { before: null, beforeSize: null, after: "page/after.png" };
  return reportOf(
    [
      same(),
      same({ viewport: "narrow" }),
      changed({ causes: [cause(), snap] }),
      changed({ viewport: "narrow", notes: ["A list is clipped in its scroller."] }),
      changed({ page: "/question/2", status: "unstable", changedPixels: 30, regions: [], causes: [], unstable }),
      same({ page: "/collection/3", status: "new", ...oneSided }),
      same({ page: "/model/4", status: "error", message: "The page showed an error screen.", ...oneSided }),
    ],
    {
      findings: [
        {
          rule: "style-prop",
          message: "Padding fits a style prop.",
          file: "src/Badge.module.css",
          line: 2,
          advice: true,
        },
        { rule: "raw-color", message: "A raw colour.", file: "src/CardTitle.module.css", line: 4, advice: false },
      ],
      changedFiles: [
        { path: "src/CardTitle.module.css", rendered: true },
        { path: "src/CardTitle.tsx", rendered: true },
        { path: "src/Badge.module.css", rendered: true },
        { path: "src/Banner.module.css", rendered: false },
      ],
      warnings: ["A submodule has changes, which are not compared."],
    },
  );
}

/** The same text in every field that comes from a page, a file name, git or a server. */
export function reportSaying(text) {
  const values = { element: text, property: text, before: text, after: text, beforeToken: text, notes: [text] };
  const shot = changed({
    page: text,
    viewport: text,
    state: text,
    message: text,
    notes: [text],
    causes: [cause({ ...values, source: { file: text, line: 1 } })],
    unstable: [{ element: text, mask: text, box: CLOCK }],
  });
  return reportOf([shot, same({ page: text, status: "error", message: text })], {
    run: {
      toolVersion: text,
      startedAt: text,
      url: text,
      browser: { name: text, version: text, platform: text },
      before: { kind: "git", label: text, commit: text },
      after: { commit: text, branch: text, uncommitted: true },
    },
    findings: [{ rule: text, message: text, file: text, line: 99, advice: false, page: text }],
    changedFiles: [{ path: text, rendered: false }],
    warnings: [text],
    errors: [text],
  });
}

const IMAGES = {
  "page/before.png": png(COLORS.before),
  "page/before-again.png": png(COLORS.before),
  "page/after.png": png(COLORS.after, { marks: [TITLE, DOT], mark: [255, 255, 255] }),
  "page/diff.png": png(COLORS.diff, { marks: [TITLE, DOT] }),
};

export async function writeRun(dir, report, { images = {}, budgetBytes = 25e6 } = {}) {
  await writeFiles(dir, { ...IMAGES, ...images });
  await writeReports(report, dir, { budgetBytes });
}
