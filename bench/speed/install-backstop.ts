import { join } from "node:path";
import { PLAYWRIGHT_VERSION, progress } from "../support/output.js";
import type { Workspace } from "../support/workspace.js";

export const BACKSTOP_VERSION = "6.3.25";

/** Into the temporary folder, on our version of Playwright and with no browser of its own. Gives the package's path. */
export async function installBackstop(workspace: Workspace): Promise<string> {
  progress(`Installing BackstopJS ${BACKSTOP_VERSION} into a temporary folder...`);
  const folder = await workspace.newFolder();
  const flags = ["--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];
  const packages = [`backstopjs@${BACKSTOP_VERSION}`, `playwright@${PLAYWRIGHT_VERSION}`];
  const { code, stderr } = await workspace.run("npm", ["install", "--prefix", folder, ...flags, ...packages]);
  if (code !== 0) {
    throw new Error(
      `${stderr}\nCould not install BackstopJS, so nothing was measured. Without --all-peers it is left out.`,
    );
  }
  return join(folder, "node_modules/backstopjs");
}
