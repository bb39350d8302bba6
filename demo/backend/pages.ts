import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import type { Bootstrap } from "../app/src/api/types.js";
import type { DevServer } from "../dev-server/dev-server.js";
import { type Exchange, sendNotFound, sendText } from "./exchange.js";
import { publicSettings, userSettings } from "./settings.js";

const HOT_FILES = [
  "vendor.css",
  "app-main.css",
  "runtime.hot.bundle.js",
  "vendor.hot.bundle.js",
  "app-main.hot.bundle.js",
];
const FONT_FOLDER = join(import.meta.dirname, "../../node_modules/@fontsource/lato/files");
const CONTENT_TYPES: Record<string, string> = { ".js": "text/javascript", ".css": "text/css", ".woff2": "font/woff2" };
const NO_TEMPLATE = "Failed to load template 'frontend_client/index.html'. The Metabase frontend is not built.";
const SPLASH = `<!doctype html><meta http-equiv="refresh" content="1"><title>Metabase</title><h1>Starting up</h1>`;

/** Answers everything outside /api. Like Metabase, it gives 200 and the app for any path. */
export async function answerPage(exchange: Exchange, devServer: DevServer, subPath: string): Promise<void> {
  const { response, path, faults } = exchange;
  if (path.startsWith("/app/fonts/")) return sendFile(exchange, FONT_FOLDER);
  if (path.startsWith("/app/dist/")) {
    return faults.staticBuild ? sendFile(exchange, (await devServer.staticBuild()).folder) : sendNotFound(exchange);
  }
  if (faults.frontEndUnbuilt) return sendText(exchange, 500, NO_TEMPLATE);

  const nonce = randomBytes(9).toString("hex");
  const assets = faults.staticBuild
    ? (await devServer.staticBuild()).files.map((file) => `app/dist/${file}`)
    : HOT_FILES.map((file) => `${devServer.url}/app/dist/${file}`);
  response.writeHead(200, {
    "Content-Type": "text/html; charset=utf-8",
    "Content-Security-Policy": securityPolicy(nonce, faults.staticBuild ? undefined : devServer.url),
    "X-Frame-Options": "DENY",
  });
  response.end(faults.starting ? SPLASH : appHtml(exchange, { assets, nonce, subPath }));
}

async function sendFile(exchange: Exchange, folder: string): Promise<void> {
  const bytes = await readFile(join(folder, basename(exchange.path))).catch(() => null);
  if (!bytes) return sendNotFound(exchange);
  const type = CONTENT_TYPES[extname(exchange.path)] ?? "application/json";
  exchange.response.writeHead(200, { "Content-Type": type, "Cache-Control": "public, max-age=31536000" }).end(bytes);
}

function securityPolicy(nonce: string, devServerUrl = ""): string {
  return [
    "default-src 'none'",
    `script-src 'self' ${devServerUrl ? `'unsafe-inline' 'unsafe-eval' ${devServerUrl}` : `'nonce-${nonce}'`}`,
    `style-src 'self' 'nonce-${nonce}' ${devServerUrl}`,
    "style-src-attr 'self'",
    `connect-src 'self' ${devServerUrl} ${devServerUrl.replace("http", "ws")}`,
    "font-src *",
    "img-src * data:",
    "frame-src 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

function appHtml(exchange: Exchange, { assets, nonce, subPath }: { assets: string[]; nonce: string; subPath: string }) {
  const { pageCrash, randomElement, noLiveThemeSwitch, noColorSchemeSetting } = exchange.faults;
  const bootstrap: Bootstrap = {
    ...publicSettings(exchange),
    faults: { pageCrash, randomElement, noLiveThemeSwitch, alwaysLight: noColorSchemeSetting === "always-light" },
  };
  const localization = { headers: { language: "en" }, translations: {} };
  const dataTags = Object.entries({
    Bootstrap: bootstrap,
    UserLocalization: localization,
    SiteLocalization: localization,
    UserColorScheme: userSettings(exchange)["color-scheme"] ?? null,
    Nonce: nonce,
  }).map(
    ([name, value]) =>
      `<script type="application/json" id="_metabase${name}">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`,
  );
  const assetTags = assets.map((url) =>
    url.endsWith(".css") ? `<link rel="stylesheet" href="${url}">` : `<script defer src="${url}"></script>`,
  );
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <base href="${subPath}/">
    <title>Metabase</title>
    <link rel="icon" href="data:,">
    ${[...dataTags, ...assetTags].join("\n    ")}
  </head>
  <body class="mb-wrapper"><div id="root"></div></body>
</html>
`;
}
