// Makes a fresh clone ready to run: dependencies, build, browser. It runs before anything is installed, so it imports
// nothing but Node's own modules until then.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const modules = join(root, "node_modules");

if (!dependenciesMatchLockfile()) installDependencies();
if (!run(process.execPath, ["scripts/build.js"])) fail("The build failed.");
await ensureBrowser();

function dependenciesMatchLockfile() {
  const packagesIn = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).packages : {});
  // npm writes this file last, so an interrupted install has none.
  const installed = packagesIn(join(modules, ".package-lock.json"));
  return Object.entries(packagesIn(join(root, "package-lock.json"))).every(
    ([path, wanted]) =>
      path === "" || installed[path]?.version === wanted.version || (wanted.optional && !installed[path]),
  );
}

function installDependencies() {
  if (lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink()) {
    fail("node_modules does not match package-lock.json, and is a link: `npm ci` would empty the folder it points to.");
  }
  console.error("Installing dependencies…");
  // Without --ignore-scripts, `prepare` would build a second time.
  const args = ["ci", "--ignore-scripts", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"];
  if (!run("npm", args, { shell: process.platform === "win32" })) fail("`npm ci` failed.");
}

async function ensureBrowser() {
  const { findBrowser } = await import("../dist/capture/find-browser.js");
  const override = process.env.MB_VISUAL_BROWSER;
  const lookForProblem = () =>
    findBrowser("chromium", override).then(
      () => undefined,
      (error) => error.message,
    );

  let problem = await lookForProblem();
  // No install mends a wrong override.
  for (const install of override ? [] : [downloadFromPlaywright, installFromDebian]) {
    if (!problem) break;
    install();
    problem = await lookForProblem();
  }
  if (problem) fail(problem);
}

function downloadFromPlaywright() {
  console.error("No browser found. Downloading Playwright's Chromium…");
  const downloaded = run(
    process.execPath,
    [join(modules, "@playwright/test/cli.js"), "install", "chromium-headless-shell"],
    {
      // Playwright makes five attempts. This limit is on silence, so it spares a download that is merely slow.
      env: { PLAYWRIGHT_DOWNLOAD_CONNECTION_TIMEOUT: "3000", ...process.env },
      timeout: 180_000,
      stdio: "ignore",
    },
  );
  if (!downloaded) console.error("The download failed.");
}

function installFromDebian() {
  const asRoot = (...command) => {
    const [program, ...args] = process.getuid?.() === 0 ? command : ["sudo", "--non-interactive", ...command];
    return run(program, args, { stdio: ["ignore", "ignore", "inherit"], timeout: 600_000 });
  };
  const aptGet = (...args) =>
    asRoot("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=120", ...args);

  if (!run("apt-get", ["--version"], { stdio: "ignore" }) || !asRoot("true")) return;
  console.error("Installing Debian's chromium-headless-shell…");
  // One unreachable source fails the update, yet the install may still work.
  aptGet("update");
  aptGet("install", "--yes", "--no-install-recommends", "chromium-headless-shell", "fonts-liberation");
}

/** Output goes to stderr, which leaves stdout to the command that follows the set-up. */
function run(program, args, options) {
  return spawnSync(program, args, { cwd: root, stdio: ["ignore", 2, 2], ...options }).status === 0;
}

function fail(message) {
  console.error(message);
  process.exit(1);
}
