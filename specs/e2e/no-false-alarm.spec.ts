// Each "after" page has the hazard, and its "before" is the plain picture that the page should come to rest on.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect } from "@playwright/test";
import { testPagePairs } from "../support/page-pairs.js";
import { documentOf, file } from "../support/site.js";

const font = readFileSync(createRequire(import.meta.url).resolve("@fontsource/lato/files/lato-latin-900-normal.woff2"));
const square = (fill) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><path d="M0 0h40v40H0z" fill="${fill}"/></svg>`;
// One pixel: red for 20 ms, then blue for good.
const gif = Buffer.from(
  "47494638396101000100800000ff00000000ff" +
    "21f90400020000002c0000000001000100000202440100" +
    "21f90400020000002c00000000010001000002024c01003b",
  "hex",
);

/**
 * Not UTC, which a page could otherwise get from the machine by chance. A headless shell speaks en-US whatever the
 * machine does, so the run asks for a third locale.
 */
const FOREIGN_MACHINE = { TZ: "Asia/Kolkata", LANG: "de_DE.UTF-8", LC_ALL: "de_DE.UTF-8", LANGUAGE: "de" };

const assets = {
  "/font.woff2": file("font/woff2", font),
  "/slow.woff2": file("font/woff2", font, 400),
  "/green.svg": file("image/svg+xml", square("green")),
  "/slow.svg": file("image/svg+xml", square("green"), 300),
  "/moving.gif": file("image/gif", gif),
  "/slow.txt": file("text/plain", "Loaded", 300),
  "/worker.js": file(
    "text/javascript",
    "onactivate = () => clients.claim(); onfetch = (e) => e.respondWith(new Response('Stale'))",
  ),
  "/stream": (response) => response.writeHead(200, { "content-type": "text/event-stream" }).write("data: 1\n\n"),
  "/chunks": (response) => {
    response.writeHead(202).write("Loa");
    setTimeout(() => response.end("ded"), 300);
  },
};

const same = (before, after) => ({
  before,
  after,
  check: (comparisons) => expect(comparisons).toMatchObject([{ status: "same", message: null }]),
});
const box = (style = "") => `<div style="width: 40px; height: 40px; background: green; ${style}"></div>`;
const typeset = (url, display) =>
  `<style>@font-face { font-family: Own; src: url(${url}); font-display: ${display} }</style><p style="font: 30px Own">Revenue`;
const shows = (expression) => `<p id="p">…</p><script>(async () => (p.textContent = ${expression}))()</script>`;
const fetched = (path) => `await (await fetch("${path}")).text()`;
const SPIN = "<style>@keyframes spin { to { rotate: 90deg } } div { animation: spin 3s infinite }</style>";
const FIELD = '<input autofocus style="outline: 0; caret-color: COLOR">';
const inShadow = (html) =>
  `<p id="host"></p><script>const root = host.attachShadow({ mode: "closed" }); root.innerHTML = ${JSON.stringify(html)};
  root.querySelector("input")?.focus()</script>`;
const framed = (html, sandbox = "") => `<iframe ${sandbox} srcdoc="${html.replaceAll('"', "&quot;")}"></iframe>`;

testPagePairs(
  {
    "a font that arrives late": same(typeset("/font.woff2", "block"), typeset("/slow.woff2", "swap")),
    "a font that is optional": same(typeset("/font.woff2", "block"), typeset("/slow.woff2", "optional")),
    "an image that arrives late": same('<img src="/green.svg">', '<img srcset="/slow.svg 1x">'),
    "a lazy image that never comes into view": same("Text", 'Text<img loading="lazy" hidden src="/green.svg">'),
    "a lazy image far below the fold": same(
      '<img style="margin-top: 3000px" src="/green.svg">',
      '<img style="margin-top: 3000px" loading="lazy" src="/slow.svg">',
    ),
    "an animated GIF": same(box("background: red"), '<img src="/moving.gif" width="40" height="40">'),
    "a CSS animation that never ends": {
      before: box(),
      after: SPIN + box(),
      // That it was added is a change, but one that no pixel shows.
      check: (comparisons) => expect(comparisons).toMatchObject([{ changedPixels: 0, unstable: [] }]),
    },
    "a slow CSS animation, whose end event the page waits for": same(
      "<p>Ended",
      `<style>@keyframes fade { from { opacity: 0 } }</style>
      <p style="animation: fade 60s" onanimationend="this.textContent = 'Ended'">Fading`,
    ),
    "a SMIL animation": same(
      '<svg><rect width="40" height="40"/></svg>',
      '<svg><rect width="40" height="40"><animate attributeName="x" from="0" to="99" dur="2s" repeatCount="indefinite"/></rect></svg>',
    ),
    "a script animation that ends": same(
      box("margin-left: 300px"),
      `${box()}<script>let x = 0; (function step() {
        document.querySelector("div").style.marginLeft = (x += 20) + "px"; if (x < 300) requestAnimationFrame(step) })()</script>`,
    ),
    "a caret": same(FIELD.replace("COLOR", "transparent"), FIELD.replace("COLOR", "red")),
    "a caret and an animation in a closed shadow root": same(
      inShadow(FIELD.replace("COLOR", "transparent") + box()),
      inShadow(FIELD.replace("COLOR", "red") + SPIN + box()),
    ),
    "an animation in a frame": same(framed(box()), framed(SPIN + box())),
    "a frame that may run no script": same(framed(box()), framed(box(), "sandbox")),
    "a pointer that would rest in the corner": same(box(), `<style>div:hover { opacity: 0.5 }</style>${box()}`),
    "a scrollbar that takes no room": same(box("width: 100%"), `<body style="overflow: scroll">${box("width: 100%")}`),
    "a service worker with stale answers": same(
      "<p>Loaded",
      shows(`(navigator.serviceWorker.register("/worker.js"), ${fetched("/slow.txt")}, ${fetched("/slow.txt")})`),
    ),
    "a reply whose body comes long after its headers": same("<p>Loaded", shows(fetched("/chunks"))),
    "streams that stay open": same("Text", 'Text<script>new EventSource("/stream"); fetch("/stream")</script>'),
    "polling that never leaves a quiet moment": same(
      "Text",
      'Text<script>setInterval(() => fetch("/slow.txt?t=" + Date.now()), 150)</script>',
    ),
    "a timer that sets itself again": same(
      "Text",
      "Text<script>(function tick() { setTimeout(tick, 1000) })()</script>",
    ),
    "a timer of four seconds": same("<p>Later", shows('await new Promise((done) => setTimeout(done, 4000, "Later"))')),
    "a debounce that checks the clock": same(
      "<p>true",
      shows(
        "await new Promise((done, _, start = Date.now()) => setTimeout(() => done(Date.now() - start >= 300), 300))",
      ),
    ),
    "the machine's locale and time zone": same(
      "<p>01/01/1970, 00:00:00",
      shows('new Date(0).toLocaleString().replace(/\\s/g, " ")'),
    ),
    "the time of day": same("<p>true", shows("(Date.now() - performance.now() + 2) % 60000 < 4")),
    "a content security policy": same(FIELD.replace("COLOR", "transparent"), (response) =>
      response
        .writeHead(200, { "content-type": "text/html", "content-security-policy": "script-src 'none'" })
        .end(documentOf(FIELD.replace("COLOR", "red"))),
    ),
    "a masked element": same('<p class="masked">One</p>', '<p class="masked">Two</p>'),
    "a hidden element, with a loader in it": same(
      'A<p class="hidden">One</p>',
      'A<p class="hidden" aria-busy="true">Two</p>',
    ),
  },
  {
    assets,
    flags: ["--no-states", "--mask", ".masked", "--hide", ".hidden", "--locale", "en-GB"],
    env: FOREIGN_MACHINE,
  },
);
