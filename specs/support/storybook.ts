// A real Storybook on a few stories, in a git repository in a temporary folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { makeRepository } from "./repository.js";
import { startSite } from "./site.js";

const MODULES = join(import.meta.dirname, "../../node_modules");

export async function startStorybook(builder: "vite" | "webpack5", files: Record<string, string>) {
  const main = {
    framework: `@storybook/react-${builder}`,
    stories: ["../src/*.stories.js"],
    staticDirs: ["../public"],
    core: { disableTelemetry: true, disableWhatsNewNotifications: true },
    typescript: { reactDocgen: false },
  };
  const repository = makeRepository({
    ".gitignore": "node_modules\n.cache\n*.log",
    "package.json": '{ "type": "module", "private": true }',
    ".storybook/main.js": `export default ${JSON.stringify(main)};`,
    ...files,
  });
  symlinkSync(MODULES, join(repository.root, "node_modules"));
  // Storybook cannot be told to take any free port.
  const { url, stop: freePort } = await startSite({});
  freePort();
  const flags = [
    "--ci",
    "--no-version-updates",
    "--disable-telemetry",
    "--exact-port",
    "--host",
    "127.0.0.1",
    "--port",
    new URL(url).port,
  ];
  const server = spawn(process.execPath, [join(MODULES, "storybook/dist/bin/dispatcher.js"), "dev", ...flags], {
    cwd: repository.root,
    env: { ...process.env, CACHE_DIR: join(repository.root, ".cache") },
  });
  const exited = once(server, "exit");
  let said = "";
  await new Promise<void>((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr])
      stream.on("data", (text) => /Storybook.* (ready|started)/.test((said += text)) && resolve());
    void exited.then(() => reject(new Error(said)));
  });
  return {
    url,
    repository,
    async stop() {
      server.kill("SIGKILL");
      await exited;
      repository.remove();
    },
  };
}
