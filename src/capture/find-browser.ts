import { access, constants, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../common/user-error.js";
import { loadPlaywright } from "./load-playwright.js";

type BrowserName = "chromium" | "firefox" | "webkit";

/** Best first: a headless shell starts faster than a full browser. */
const CHROMIUM_COMMANDS = [
  "chromium-headless-shell",
  "chrome-headless-shell",
  "google-chrome-stable",
  "google-chrome",
  "chromium",
  "chromium-browser",
  "microsoft-edge-stable",
  "microsoft-edge",
];

/**
 * The `executablePath` to launch, or undefined for Playwright's own browser.
 * @param override The user's choice: a path, or a command on the PATH.
 * @param setBy The flag, variable or key that gave it.
 */
export async function findBrowser(
  name: BrowserName,
  override: string | undefined,
  setBy = "MB_VISUAL_BROWSER",
): Promise<string | undefined> {
  if (override?.trim()) return findOverride(override.trim(), setBy);

  const own = loadPlaywright()[name].executablePath();
  if (name !== "chromium") {
    if (await isExecutable(own)) return undefined;
    throw new UserError(
      `Playwright's build of ${name} is not installed, and no other build of it can be driven.`,
      `Install it with: ${installCommand(name)}`,
    );
  }

  if (await hasHeadlessShell(own)) return undefined;
  const found = await firstExecutable([own, ...CHROMIUM_COMMANDS.flatMap(onPath), ...usualPlaces()]);
  if (found) return found;
  throw new UserError(
    "No Chrome, Chromium or Edge was found.",
    [
      `Install one with: ${installCommand("chromium-headless-shell")}`,
      ...(process.platform === "linux" ? ["or, on Debian: sudo apt-get install chromium-headless-shell"] : []),
      "If one is installed in an unusual place, set MB_VISUAL_BROWSER to its path.",
    ].join("\n"),
  );
}

async function findOverride(value: string, setBy: string): Promise<string> {
  const path = value.replace(/^~(?=[/\\])/, () => homedir());
  const found = await firstExecutable(
    basename(path) === path && !path.endsWith(".app") ? onPath(path) : [resolve(path), insideMacApp(resolve(path))],
  );
  if (found) return found;
  throw new UserError(
    `${setBy} is "${value}", which is neither an executable file nor a command on the PATH.`,
    "Set it to the browser's executable, or leave it out to have a browser found for you.",
  );
}

/**
 * A headless launch uses the headless shell, a separate download whose path Playwright does not expose. It is installed
 * beside the full browser, whose path Playwright exposes even if that browser is absent.
 */
async function hasHeadlessShell(fullBrowser: string): Promise<boolean> {
  const [, cache, revision] = /^(.*)[/\\]chromium-(\d+)[/\\]/.exec(fullBrowser) ?? [];
  if (cache === undefined) return false;
  return access(join(cache, `chromium_headless_shell-${revision}`, "INSTALLATION_COMPLETE")).then(
    () => true,
    () => false,
  );
}

/** Names our own copy of Playwright: `npx playwright` may be another version, which installs another revision. */
function installCommand(browser: string): string {
  const folder = dirname(fileURLToPath(import.meta.resolve("@playwright/test/package.json")));
  return `node "${join(folder, "cli.js")}" install ${browser}`;
}

function onPath(command: string): string[] {
  const names = process.platform === "win32" ? [`${command}.exe`, command] : [command];
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.flatMap((folder) => names.map((name) => resolve(folder, name)));
}

function usualPlaces(): string[] {
  switch (process.platform) {
    case "darwin":
      return ["Google Chrome", "Chromium", "Microsoft Edge"].flatMap((app) =>
        ["/", homedir()].map((root) => insideMacApp(join(root, "Applications", `${app}.app`))),
      );
    case "win32": {
      const roots = ["LOCALAPPDATA", "PROGRAMFILES", "PROGRAMFILES(X86)"].flatMap((name) => process.env[name] ?? []);
      return [
        "Google/Chrome/Application/chrome.exe",
        "Chromium/Application/chrome.exe",
        "Microsoft/Edge/Application/msedge.exe",
      ].flatMap((file) => roots.map((root) => join(root, file)));
    }
    default:
      return ["/opt/google/chrome/chrome", "/opt/microsoft/msedge/msedge", "/snap/bin/chromium"];
  }
}

function insideMacApp(app: string): string {
  return join(app, "Contents", "MacOS", basename(app, ".app"));
}

async function firstExecutable(paths: string[]): Promise<string | undefined> {
  for (const path of paths) if (await isExecutable(path)) return path;
  return undefined;
}

async function isExecutable(path: string): Promise<boolean> {
  try {
    await access(path, constants.X_OK);
    return (await stat(path)).isFile();
  } catch {
    return false;
  }
}
