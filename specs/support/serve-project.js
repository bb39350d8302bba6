// Runs the dev server of a project from dev-servers.ts, and sends the app's URL to the parent process.
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const {
  kind,
  root,
  watcherDelay = 0,
  firstBuildDelay,
  socketPath = "/ws",
  unwatched,
  viteAsMiddleware,
  missesFirstChange,
} = JSON.parse(process.argv[2]);
const HOST = "127.0.0.1";

process.on("disconnect", () => process.exit());
process.send(await { rspack: serveRspack, webpack: serveWebpack, vite: serveVite }[kind]());

async function serveRspack() {
  const { rspack } = await import("@rspack/core");
  const { RspackDevServer } = await import("@rspack/dev-server");
  const assets = await serveBundle(rspack, RspackDevServer, {}, {});
  return listen(createServer((_, response) => sendPage(response, assets)));
}

async function serveWebpack() {
  const { default: webpack } = await import("webpack");
  const { default: WebpackDevServer } = await import("webpack-dev-server");
  const setupMiddlewares = (middlewares) => [...middlewares, (_, response) => sendPage(response, "")];
  return serveBundle(webpack, WebpackDevServer, { experiments: { css: true } }, { setupMiddlewares });
}

async function serveBundle(bundler, Server, config, serverOptions) {
  const compiler = bundler({
    mode: "development",
    context: root,
    entry: "./src/main.js",
    devtool: "cheap-module-source-map",
    output: { path: join(root, "../dist") },
    module: { rules: [{ test: /\.css$/, type: "css/auto" }] },
    infrastructureLogging: { level: "none" },
    stats: "none",
    ...config,
  });
  let noteRequest;
  if (firstBuildDelay) {
    const mayEnd = new Promise((resolve) => (noteRequest = resolve)).then(() => sleep(firstBuildDelay));
    compiler.hooks.afterCompile.tapPromise("build delay", () => mayEnd);
  }
  const watch = compiler.watchFileSystem.watch.bind(compiler.watchFileSystem);
  compiler.watchFileSystem.watch = (...args) =>
    watch(...args.map((arg) => (typeof arg === "function" ? delayed(arg) : arg)));

  const server = new Server(
    {
      host: HOST,
      port: 0,
      hot: true,
      static: false,
      client: { overlay: false, logging: "none" },
      headers: { "Access-Control-Allow-Origin": "*" },
      webSocketServer: { type: "ws", options: { path: socketPath } },
      ...serverOptions,
    },
    compiler,
  );
  await server.start();
  server.server.once("request", () => noteRequest?.());
  return urlOf(server.server);
}

async function serveVite() {
  const vite = await import("vite");
  const http = viteAsMiddleware ? createServer() : undefined;
  const server = await vite.createServer({
    root,
    configFile: false,
    cacheDir: join(root, "../cache"),
    logLevel: "silent",
    server: {
      ...(http && { middlewareMode: true, hmr: { server: http } }),
      watch: { ignored: unwatched ? [join(root, unwatched)] : [] },
    },
  });
  while (!server.watcher.getWatched()[join(root, "src")]?.length) await sleep(20);
  const emit = delayed(server.watcher.emit.bind(server.watcher));
  let isMissing = missesFirstChange;
  server.watcher.emit = (event, ...rest) =>
    event === "change" && isMissing ? (isMissing = false) : emit(event, ...rest);
  return listen(http?.on("request", server.middlewares) ?? server.httpServer);
}

function delayed(report) {
  if (watcherDelay === "deaf") return () => {};
  return watcherDelay === 0 ? report : (...args) => setTimeout(report, watcherDelay, ...args);
}

function sendPage(response, origin) {
  const tags = `<link rel="stylesheet" href="${origin}/main.css"><script defer src="${origin}/main.js"></script>`;
  response.setHeader("Content-Type", "text/html; charset=utf-8");
  response.end(
    `<!doctype html><html lang="en"><head><title>Project</title>${tags}</head><body><main></main></body></html>`,
  );
}

async function listen(server) {
  server.listen(0, HOST);
  await once(server, "listening");
  return urlOf(server);
}

function urlOf(server) {
  return `http://${HOST}:${server.address().port}`;
}
