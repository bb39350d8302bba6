// What every peer is asked to do. Each runs in the demo's checkout, and ends by printing the shots that differ.
import { join } from "node:path";

export const APP_URL = process.env.MB_VISUAL_URL!;
export const PAGE_URL = `${APP_URL}/dashboard/1`;
export const OUT = process.env.BENCH_OUT!;
export const STORAGE_STATE = join(OUT, "storage-state.json");
export const LAUNCH_OPTIONS = { executablePath: process.env.MB_VISUAL_BROWSER };

export const THEMES = ["light", "dark"] as const;
export const VIEWPORTS = [
  { label: "desktop", width: 1280, height: 900 },
  { label: "narrow", width: 640, height: 900 },
] as const;

export function printVerdict(differing: string[]): void {
  console.log(`\n${JSON.stringify(differing)}`);
}
