// Tiny real projects, each a git repository in a temporary folder with its dev server in a process of its own.
import { execFile, fork } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, realpath, rm, utimes, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { test as base } from "@playwright/test";

export type DevServerKind = "rspack" | "webpack" | "vite";

/** Path in the project → text, or null to delete the file. */
export type Files = Record<string, string | null>;

export interface ProjectOptions {
  /** Laid over the starting files before the first commit. */
  files?: Files;
  /** How late the watcher reports each change, in milliseconds. */
  watcherDelay?: number | "deaf";
  /** rspack and webpack only: how long the first build goes on after the first request, in milliseconds. */
  firstBuildDelay?: number;
  /** Vite only: one file whose changes the watcher misses. */
  unwatched?: string;
  /** Vite only: the watcher misses the first edit, and reports all later ones. */
  missesFirstChange?: boolean;
  /** Vite only: runs inside another HTTP server. */
  viteAsMiddleware?: boolean;
  /** rspack and webpack only. */
  socketPath?: string;
}

export interface DevProject {
  root: string;
  /** With rspack, a backend on another port than the dev server's, as in Metabase. */
  appUrl: string;
  /** Resolves to the absolute paths. */
  write(files: Files): Promise<string[]>;
  stopServer(): Promise<void>;
  /** Also deletes the folder. */
  stop(): Promise<void>;
}

export const STARTING_FILES = {
  "src/main.js": `import "./style.css";
import { title } from "./title.js";

document.querySelector("main").append(Object.assign(document.createElement("h1"), { textContent: title }));
`,
  "src/title.js": `export const title = "Revenue";\n`,
  "src/style.css": `:root { color-scheme: light dark; }
h1 { color: #303d46; font: 700 24px sans-serif; }
@media (prefers-color-scheme: dark) { h1 { color: #f2f3f4; } }
`,
  "src/unused.js": `export const unused = true;\n`,
};

const VITE_PAGE = `<!doctype html>
<html lang="en">
<head><title>Project</title><script type="module" src="/src/main.js"></script></head>
<body><main></main></body>
</html>
`;

export async function startDevProject(kind: DevServerKind, options: ProjectOptions = {}): Promise<DevProject> {
  const folder = await realpath(await mkdtemp(join(tmpdir(), `${kind}-project-`)));
  const root = join(folder, "project");
  const write = (files: Files) =>
    Promise.all(
      Object.entries(files).map(async ([name, text]) => {
        const path = join(root, name);
        await mkdir(dirname(path), { recursive: true });
        await (text === null ? rm(path, { force: true }) : writeFile(path, text));
        return path;
      }),
    );
  const git = (...args: string[]) => promisify(execFile)("git", args, { cwd: root });

  const start = { ...STARTING_FILES, ...(kind === "vite" && { "index.html": VITE_PAGE }), ...options.files };
  await write(start);
  // A bundler may report a file written just before it started as changed. A spec would take that for its own edit.
  const earlier = new Date(Date.now() - 60_000);
  for (const [name, text] of Object.entries(start)) if (text !== null) await utimes(join(root, name), earlier, earlier);
  await git("init", "--initial-branch=main");
  await git("config", "user.name", "Developer");
  await git("config", "user.email", "developer@metabase.test");
  await git("add", "--all");
  await git("commit", "--no-gpg-sign", "--no-verify", "--message=Start");

  const server = fork(join(import.meta.dirname, "serve-project.js"), [JSON.stringify({ ...options, kind, root })], {
    execArgv: [],
  });
  const exited = once(server, "exit");
  const stopServer = async () => {
    server.kill("SIGKILL");
    await exited;
  };
  const stop = async () => {
    await stopServer();
    await rm(folder, { recursive: true, force: true });
  };

  const [appUrl] = await Promise.race([once(server, "message"), exited]);
  if (typeof appUrl === "string") return { root, appUrl, write, stopServer, stop };
  await stop();
  throw new Error(`The ${kind} dev server did not start.`);
}

/** Adds `devProject`, which starts projects that are stopped when the test ends. */
export const test = base.extend<{ devProject: typeof startDevProject }>({
  devProject: async ({}, use) => {
    const projects: DevProject[] = [];
    await use(async (kind, options) => {
      const project = await startDevProject(kind, options);
      projects.push(project);
      return project;
    });
    await Promise.all(projects.map((project) => project.stop()));
  },
});
