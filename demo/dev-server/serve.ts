// The child process behind `DevServer`.
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { rspack } from "@rspack/core";
import { RspackDevServer } from "@rspack/dev-server";
import type { Commands, FromChild, ServeOptions, ToChild } from "./messages.js";
import { rspackConfig } from "./rspack-config.js";
import { differences, readStamps } from "./source-stamps.js";

/** Long enough for the real watcher to report the same edit, so that no build starts after `catchUp` returns. */
const QUIET_MS = 250;
const POLL_MS = 50;

const {
  root,
  watcher,
  emotionPlugin,
  staticFolder,
  port: wantedPort,
}: ServeOptions = JSON.parse(process.argv[2] ?? "");
const sources = join(root, "src");
const send = (message: FromChild) => process.send?.(message);

const compiler = rspack({
  ...rspackConfig(root, emotionPlugin),
  watchOptions: { ignored: watcher === "prompt" ? /node_modules/ : /./ },
});
let builtAt = Infinity;
let errors: string[] = [];
compiler.hooks.invalid.tap("demo", () => void (builtAt = Infinity));
compiler.hooks.watchRun.tap("demo", () => void (builtAt = Infinity));
compiler.hooks.done.tap("demo", (stats) => {
  builtAt = performance.now();
  errors = stats.compilation.errors.map((error) => error.message);
});

let isHeld = false;
compiler.hooks.afterCompile.tapPromise("demo", async () => {
  while (isHeld) await sleep(POLL_MS);
});

let reported = readStamps(sources);
let lateReport: NodeJS.Timeout | undefined;

function reportEdits() {
  clearTimeout(lateReport);
  lateReport = undefined;
  const stamps = readStamps(sources);
  const edits = differences(reported, stamps);
  reported = stamps;
  if (!edits) return;
  builtAt = Infinity;
  compiler.inputFileSystem?.purge?.();
  compiler.watching?.invalidateWithChangesAndRemovals(edits.changed, edits.removed);
}

async function untilQuiet() {
  while (performance.now() - builtAt < QUIET_MS) await sleep(POLL_MS);
}

/** The page's hot client is compiled with the port in it, so the port must be known before the server listens. */
async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

function log({ method = "", url = "", headers }: IncomingMessage) {
  send({ request: { method, path: url, headers } });
}

const commands: Commands = {
  async start() {
    const port = wantedPort || (await freePort());
    const devServer = new RspackDevServer(
      {
        host: "127.0.0.1",
        port,
        hot: true,
        static: false,
        setupExitSignals: false,
        allowedHosts: ["localhost", "127.0.0.1"],
        headers: { "Access-Control-Allow-Origin": "*" },
        client: { overlay: false, progress: false },
        devMiddleware: { publicPath: "/app/dist/" },
      },
      compiler,
    );
    await devServer.start();
    devServer.server?.prependListener("request", log).prependListener("upgrade", log);
    if (typeof watcher === "object") {
      // Rspack's own aggregateTimeout would announce the edit at once, which a slow file system does not.
      setInterval(() => {
        if (!lateReport && differences(reported, readStamps(sources)))
          lateReport = setTimeout(reportEdits, watcher.lateMs);
      }, POLL_MS);
    }
    await untilQuiet();
    return port;
  },

  async catchUp() {
    isHeld = false;
    reportEdits();
    await untilQuiet();
    return errors;
  },

  async holdBuilds() {
    isHeld = true;
  },

  async releaseBuilds() {
    isHeld = false;
  },

  async buildStatic() {
    const builder = rspack(rspackConfig(root, emotionPlugin, staticFolder));
    const stats = await promisify(builder.run.bind(builder))();
    const files = [...(stats?.compilation.entrypoints.get("app-main")?.getFiles() ?? [])];
    await promisify(builder.close.bind(builder))();
    return files;
  },
};

process.on("message", async ({ id, command }: ToChild) => send({ id, result: await commands[command]() }));
// A plain exit would wait for a native build that is under way.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
if (!process.connected) process.exit();
