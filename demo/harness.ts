import { mkdtemp, realpath, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ADMIN, API_KEY } from "./backend/accounts.js";
import { Backend } from "./backend/backend.js";
import { type Change, writeChanges } from "./changes/change.js";
import { DevServer } from "./dev-server/dev-server.js";
import type { Watcher } from "./dev-server/messages.js";
import { createRepository } from "./repository.js";

export interface DemoOptions {
  /** How the dev server learns of edits made behind the harness's back. `apply` and `reset` always get through. */
  watcher?: Watcher;
  /** Serve the app under a path such as "/metabase". */
  subPath?: string;
  /** False for a build whose Emotion rules have no source maps. */
  emotionPlugin?: boolean;
}

export interface Demo {
  /** A temporary git repository of the app: one commit, on `main`. */
  root: string;
  url: string;
  devServerUrl: string;
  env: { MB_VISUAL_URL: string; MB_VISUAL_USERNAME: string; MB_VISUAL_PASSWORD: string };
  apiKey: string;
  backend: Backend;
  devServer: DevServer;
  /** Writes the changes, in order, and waits until the dev server has built them, with or without errors. */
  apply(...changes: Change[]): Promise<void>;
  /** Back to how it started: repository, faults, data, logs, both servers running and the bundle rebuilt. */
  reset(): Promise<void>;
  stop(): Promise<void>;
}

export async function startDemo(options: DemoOptions = {}): Promise<Demo> {
  const { watcher = "prompt", subPath = "", emotionPlugin = true } = options;
  const folder = await realpath(await mkdtemp(join(tmpdir(), "mb-visual-demo-")));
  const root = join(folder, "app");
  const devServer = new DevServer({ root, watcher, emotionPlugin, staticFolder: join(folder, "static") });
  const backend = new Backend(devServer, subPath);

  async function stop() {
    await Promise.all([backend.stop(), devServer.stop()]);
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  try {
    const repository = await createRepository(root, join(folder, "first.git"));
    await backend.start();
    await devServer.start();
    return {
      root,
      url: backend.url,
      devServerUrl: devServer.url,
      env: { MB_VISUAL_URL: backend.url, MB_VISUAL_USERNAME: ADMIN.email, MB_VISUAL_PASSWORD: ADMIN.password },
      apiKey: API_KEY,
      backend,
      devServer,
      async apply(...changes) {
        await writeChanges(root, changes);
        await devServer.catchUp();
      },
      async reset() {
        await repository.reset();
        await backend.start();
        await devServer.start();
        await devServer.catchUp();
        backend.reset();
        devServer.requests.length = 0;
      },
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
