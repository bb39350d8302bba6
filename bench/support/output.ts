// Results go to standard output as Markdown, and progress to standard error.
import { createRequire } from "node:module";
import { arch, availableParallelism, cpus, loadavg, release, totalmem, type } from "node:os";
import type { Report } from "../../src/model/report.js";

export const PLAYWRIGHT_VERSION: string = createRequire(import.meta.url)("@playwright/test/package.json").version;

const loadAtStart = loadavg()[0]!;

export const seconds = (ms: number) => (Number.isFinite(ms) ? `${(ms / 1000).toFixed(2)} s` : "unknown");
export const megabytes = (bytes: number | undefined) => (bytes ? `${Math.round(bytes / 2 ** 20)} MB` : "unknown");
export const ratio = (value?: number, base?: number) => (value && base ? `${(value / base).toFixed(2)}x` : "unknown");

export function progress(line: string): void {
  console.error(line);
}

export function printTable(title: string, head: string[], rows: (string | number)[][]): void {
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}

export function printMachine({ run }: Report, ...otherVersions: string[]): void {
  const hardware = `${availableParallelism()} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB`;
  const versions = [
    `mb-visual-check ${run.toolVersion}`,
    `Node ${process.versions.node}`,
    `Playwright ${PLAYWRIGHT_VERSION}`,
    `Chromium ${run.browser?.version}`,
    ...otherVersions,
  ];
  printTable(
    "Machine",
    ["Hardware", "System", "Load at the start", "Versions"],
    [[hardware, `${type()} ${release()} ${arch()}`, loadAtStart.toFixed(1), versions.join(", ")]],
  );
}
