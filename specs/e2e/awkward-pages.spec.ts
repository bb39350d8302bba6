// Pages that arrive late, vary by chance, choose their own theme, or stand behind a gate.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test, verdicts } from "../support/cli.js";
import { testPagePairs } from "../support/page-pairs.js";
import { documentOf, startSite } from "../support/site.js";

const resting = (expected) => (comparisons) => expect(comparisons).toMatchObject([expected]);
const differing = (page, expected = {}) => ({
  before: page("red"),
  after: page("blue"),
  check: resting({ status: "changed", ...expected }),
});
const twice = (page, expected = { status: "same" }) => ({ before: page, after: page, check: resting(expected) });
const html = (response, body) => response.writeHead(200, { "content-type": "text/html" }).end(documentOf(body));

/** A page that says "Loading…" until its script calls `show`. */
const late = (script, waiting = "Loading…") =>
  differing(
    (colour) => `<div id="root" style="min-height: 100vh">${waiting}</div>
      <script>const show = () => (root.innerHTML = '<p style="color: ${colour}">Done</p>'); ${script}</script>`,
  );
const WORKER = 'new Worker(URL.createObjectURL(new Blob(["setTimeout(() => postMessage(1), 1200)"])))';

let loads = 0;
const everyLoad = (page) => (response) => html(response, page(++loads));
const chart = (colour) =>
  everyLoad(
    (load) => `<canvas id="c" width="200" height="100"></canvas>
      <script>Object.assign(c.getContext("2d"), { fillStyle: "${colour}" }).fillRect(0, 0, 50, ${20 + load * 2})</script>`,
  );

test.describe("one page", () =>
  testPagePairs(
    {
      "content from a worker is waited for": late(`${WORKER}.onmessage = show`),
      "content from an interval is waited for": late("let n = 0; setInterval(() => ++n === 4 && show(), 300)"),
      "a long chain of equal timers is run out": late(
        "let n = 0; (function step() { ++n < 12 ? setTimeout(step, 200) : show() })()",
        "Soon",
      ),
      "an empty root with a height is no page yet": late(`${WORKER}.onmessage = show`, ""),
      "a hidden spinner is no loader": twice('Text<div role="progressbar" style="opacity: 0; height: 9px"></div>'),
      "a long poll is given up on, and named": twice('Text<script>fetch("/poll")</script>', {
        status: "same",
        notes: expect.arrayContaining([expect.stringContaining("/poll stayed open")]),
      }),
      "a carousel stays on one slide": twice(
        '<p id="slide">1</p><script>setInterval(() => slide.textContent++, 1000)</script>',
      ),
      "a right-to-left page that is too wide is not shot blank": differing(
        (colour) => `<style>html { direction: rtl }</style><p style="width: 3000px; color: ${colour}">Text</p>`,
      ),

      "both sides draw the same random numbers": twice("<script>document.write(Math.random())</script>"),
      "noise that moves the whole page is no result": twice(
        everyLoad((load) => `<div style="height: ${load}px"></div><h1>Top</h1><h1 style="margin-top: 150px">End</h1>`),
        { status: "error", message: expect.stringContaining("nearly all of the page varies") },
      ),
      "a chart whose data varies is unstable": twice(chart("red"), { status: "unstable" }),
      "a chart whose data varies can still be recoloured": differing(chart, {
        causes: [{ before: "#ff0000", after: "#0000ff" }],
      }),
      "a text that varies can still be restyled": differing((colour) =>
        everyLoad((load) => `<p style="color: ${colour}">Visit ${load}</p>`),
      ),

      "a heading that became a div is a finding": {
        before: '<h2 style="margin: 0; font: 20px serif">Title</h2><button style="all: unset">Save</button>',
        after: '<div style="font: 20px serif">Title</div><span>Save</span>',
        check: ([{ page }], { findings }) =>
          expect(findings.filter((one) => one.page === page).map(({ message }) => message)).toEqual([
            'h2 "Title" is no longer a level 2 heading.',
            'button "Save" no longer has the role button, and can no longer be reached with the keyboard.',
          ]),
      },
    },
    { assets: { "/poll": () => {} }, flags: ["--timeout", "15"] },
  ));

/** Compares two sites, each with one page that `page` makes from a colour. */
async function compare(cli, page, args, { env, config } = {}) {
  const [before, after] = [await startSite({ "/": page("red") }), await startSite({ "/": page("blue") })];
  if (config) writeFileSync(join(cli.folder, "mb-visual-check.config.json"), JSON.stringify(config));
  const run = await cli.run(["/", "--url", after.url, "--before-url", before.url, "--no-states", ...args], { env });
  before.stop();
  after.stop();
  return run;
}
const SMALL = ["--viewport", "small=400x300"];
const ONLY_DARK = { "light-small": "same", "dark-small": "changed" };

test("a width that a script read once takes a load of its own", async ({ cli }) => {
  const page = (colour) => `Text<script>if (innerWidth < 500) document.body.style.color = "${colour}"</script>`;
  const { report } = await compare(cli, page, ["--theme", "light", "--viewport", "wide=800x300,small=400x300"]);
  expect(verdicts(report)).toEqual({ "light-wide": "same", "light-small": "changed" });
});

test("a dark theme that a class chooses is found", async ({ cli }) => {
  const { report } = await compare(cli, (colour) => `<style>.dark p { color: ${colour} }</style><p>Text`, SMALL);
  expect(verdicts(report)).toEqual(ONLY_DARK);
});

test("a dark theme that did not take is not called the same, and the config can choose it", async ({ cli }) => {
  const page = (colour) => `Text<script>if (localStorage.look === "night" && document.cookie === "lamp=off" &&
    location.search === "?hour=23") document.body.style.color = "${colour}"</script>`;
  const blind = await compare(cli, page, SMALL);
  expect(verdicts(blind.report)).toEqual({ "light-small": "same" });
  expect(blind.output).toContain("set themeSwitch in the config");

  const dark = { localStorage: { look: "night" }, cookies: { lamp: "off" }, query: { hour: "23" } };
  expect(verdicts((await compare(cli, page, SMALL, { config: { themeSwitch: { dark } } })).report)).toEqual(ONLY_DARK);
});

test("a sign-in form in place of the page is an error", async ({ cli }) => {
  writeFileSync(join(cli.folder, "state.json"), '{ "cookies": [], "origins": [] }');
  const form = () => '<form><h1>Sign in</h1><input type="password"></form>';
  const { code, output } = await compare(cli, form, [...SMALL, "--storage-state", "state.json"]);
  expect([code, output]).toEqual([2, expect.stringContaining("shows a sign-in form")]);
});

test("basic authentication takes the username and password", async ({ cli }) => {
  const page = (colour) => (response, request) =>
    request.headers.authorization === `Basic ${btoa("ada:open-sesame")}`
      ? html(response, `<p style="color: ${colour}">Text`)
      : response.writeHead(401, { "www-authenticate": "Basic" }).end();
  const env = { MB_VISUAL_USERNAME: "ada", MB_VISUAL_PASSWORD: "open-sesame" };
  const { code, output } = await compare(cli, page, [...SMALL, "--theme", "light"], { env });
  expect([code, output]).toEqual([1, expect.not.stringContaining("open-sesame")]);
});

test("a private certificate is trusted only with NODE_EXTRA_CA_CERTS", async ({ cli }) => {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(cli.folder, name));
  const request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=spec -addext subjectAltName=IP:127.0.0.1";
  test.skip(spawnSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert]).status !== 0, "Needs openssl");
  const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (_, reply) => html(reply, "Text"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const args = ["/", "--url", `https://127.0.0.1:${server.address().port}`, "--baseline", "none", ...SMALL];

  const runs = [
    await cli.run([...args, "--timeout", "2"]),
    await cli.run(args, { env: { NODE_EXTRA_CA_CERTS: cert } }),
  ];
  server.close().closeAllConnections();

  expect(runs).toMatchObject([{ code: 2, output: expect.stringMatching(/certificate/i) }, { code: 0 }]);
});
