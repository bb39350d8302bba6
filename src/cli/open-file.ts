import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { printError } from "./output.js";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

/** No shell is involved, so the path stays a path. */
export async function openFile(file: string): Promise<void> {
  const opener = OPENERS[process.platform] ?? "xdg-open";
  const child = spawn(opener, [pathToFileURL(file).href], { detached: true, stdio: "ignore" });
  child.unref();
  await once(child, "spawn").catch(() => printError(`Could not open the report: there is no ${opener} here.`));
}
