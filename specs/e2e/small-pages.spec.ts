// What a plain screenshot would miss, and what varies by itself.
import { expect } from "@playwright/test";
import { testPagePairs } from "../support/page-pairs.js";
import { documentOf } from "../support/site.js";

const resting = (expected) => (comparisons) => expect(comparisons).toMatchObject([expected]);
const differing = (page, expected = {}) => ({
  before: page("#303d46"),
  after: page("#303d47"),
  check: resting({ status: "changed", ...expected }),
});
const twice = (page, expected) => ({ before: page, after: page, check: resting(expected) });
const failing = (after, message) => ({
  before: "Fine",
  after,
  check: resting({ status: "error", message: expect.stringMatching(message), after: expect.any(String) }),
});
const withStatus = (status) => (response) => response.writeHead(status, { "content-type": "text/html" }).end("Sorry");
const gap = (height) => `<div style="height: ${height}"></div>`;
const scroller = (height, content) => `<main style="height: ${height}; overflow: auto">${content}</main>`;
const swatch = (colour) => `<div style="width: 6px; height: 6px; background: ${colour}"></div>`;

let loads = 0;
/** Another text, of another length, on every load. */
const counting = (rest) => (response) =>
  response
    .writeHead(200, { "content-type": "text/html" })
    .end(documentOf(`<p data-testid="visits">Visit ${String(++loads).repeat(1 + (loads % 4))}</p>${rest}`));
const VISITS = { mask: '[data-testid="visits"]' };

const link = (css, more = "") => `<style>a { outline: 0 } ${css}</style><p><a href="#">Link${more}</a></p>`;
/** Frames of a forced state are spared where styles agree, so these differ in all the ways that styles can. */
const HIDDEN_AT_REST = {
  "a corner of its background": ["hover", link("a { EDITED } a:hover { background: red }"), "", "border-radius: 6px"],
  "a rare property": ["hover", link("a:hover { text-underline-offset: EDITED }"), "3px", "5px"],
  "a part that it reveals": [
    "hover",
    link("b { display: none; color: EDITED } a:hover b { display: inline }", "<b>!</b>"),
    "red",
    "blue",
  ],
  "a pseudo-element": [
    "hover",
    link('a:hover::after { content: ""; position: absolute; height: 4px; width: EDITED; background: red }'),
    "4px",
    "5px",
  ],
  "a list marker": [
    "hover",
    '<style>li:hover::marker { color: EDITED }</style><ul><li><a href="#">Link</a>',
    "red",
    "blue",
  ],
  "a nested rule with a negation": ["hover", link("a { &:hover:not(:focus) { color: EDITED } }"), "red", "green"],
  "a class with a colon in its name": [
    "hover",
    '<style>.hover\\:x:hover { color: EDITED }</style><b class="hover:x" style="cursor: pointer">Text',
    "red",
    "blue",
  ],
  "a shift": ["hover", link("a:hover { padding-left: EDITED }"), "2px", "3px"],
  "a ring that a parent now cuts off": [
    "focus",
    link("a:focus { outline: 4px solid red } p { EDITED }"),
    "",
    "overflow: hidden",
  ],
  "the browser's own ring": ["focus", '<p><a href="#" style="EDITED">Link</a>', "", "outline: 0"],
};

testPagePairs(
  {
    "the faintest recolour of a 6px square is a change": differing(swatch, { changedPixels: 36 }),
    "below the fold of the document": differing((colour) => gap("900px") + swatch(colour)),
    "below the fold of an inner scroller": differing((colour) => scroller("100vh", gap("900px") + swatch(colour)), {
      afterSize: { width: 400, height: 906 },
      notes: [],
    }),
    "below a section that grows with the viewport": differing(
      (colour) => gap("100vh") + gap("500px") + swatch(colour),
      {
        afterSize: { width: 400, height: 806 },
        layoutHeight: 300,
      },
    ),
    "in a canvas that is drawn when it comes into view": differing(
      (colour) => `${gap("900px")}<canvas id="c"></canvas><script>new IntersectionObserver(([{ isIntersecting }]) =>
        isIntersecting && Object.assign(c.getContext("2d"), { fillStyle: "${colour}" }).fillRect(0, 0, 9, 9)).observe(c)</script>`,
    ),
    "a page that grew is changed, and both sides are laid out alike": {
      before: scroller("100vh", `Text${gap("500px")}`),
      after: scroller("100vh", `Text${gap("502px")}`),
      check: ([{ status, changedPixels, afterSize, beforeSize, layoutHeight }]) =>
        expect([status, changedPixels, afterSize.height - beforeSize.height, layoutHeight]).toEqual([
          "changed",
          800,
          2,
          afterSize.height,
        ]),
    },
    "a page that shrank is shot again at the old height": {
      before: scroller("100vh", `<p style="position: fixed; top: 50vh">Middle</p>${gap("520px")}`),
      after: scroller("100vh", `<p style="position: fixed; top: 50vh">Middle</p>${gap("500px")}`),
      check: resting({ status: "changed", layoutHeight: 520, regions: [{ x: 0, y: 500, width: 400, height: 20 }] }),
    },
    "content past the height cap is named": twice(scroller("100vh", `Text${gap("1500px")}`), {
      status: "same",
      afterSize: { height: 1200 },
      notes: [expect.stringMatching(/^3\d\d px of the page lie below the 1200 px/)],
    }),
    "content clipped in another scroller is named": twice(
      `<nav id="list">${scroller("50px", `Text${gap("200px")}`)}</nav>`,
      {
        notes: [expect.stringMatching(/px are scrolled out of view in main in nav#list/)],
      },
    ),
    "content that fills a scrollbar's gutter is not called clipped": twice(
      '<div style="width: 200px; overflow: auto; scrollbar-gutter: stable"><p style="width: 200px">Text</p></div>',
      { notes: [] },
    ),
    "a document wider than the viewport is named": twice("<style>html { width: 500px }</style>Text", {
      notes: [expect.stringMatching(/^100 px are scrolled out of view in html/)],
    }),
    "content clipped at the side is named": twice(
      '<div style="width: 200px; overflow: auto; scrollbar-gutter: stable"><p style="width: 230px">Text</p></div>',
      { notes: [expect.stringMatching(/^30 px are scrolled out of view/)] },
    ),

    "a hover colour in a shadow root": {
      ...differing(
        (colour) =>
          `<p><template shadowrootmode="open"><style>a:hover { color: ${colour} }</style><a href="#">Link</a></template>`,
      ),
      check: (comparisons) =>
        expect(comparisons).toMatchObject([{ status: "same" }, { state: "hover", status: "changed" }]),
    },
    ...Object.fromEntries(
      Object.entries(HIDDEN_AT_REST).map(([name, [state, html, ...styles]]) => {
        const [before, after] = styles.map((style) => html.replace("EDITED", style));
        const check = (comparisons) =>
          expect(comparisons).toMatchObject([{ status: "same" }, { state, status: "changed" }]);
        return [`only ${state} shows ${name}`, { before, after, check }];
      }),
    ),
    "a hover colour that only moved with its button is not reported again": {
      before: '<style>button:hover { background: red }</style><button style="margin: 4px">Save</button>',
      after: '<style>button:hover { background: red }</style><button style="margin: 8px">Save</button>',
      check: resting({ state: "default", status: "changed" }),
    },

    "text that varies on identical code is unstable, and named": twice(counting(""), {
      status: "unstable",
      changedPixels: 0,
      unstable: expect.arrayContaining([expect.objectContaining(VISITS)]),
    }),
    "what varies does not hide a change beside it": differing((colour) => counting(swatch(colour)), {
      changedPixels: 36,
      unstable: expect.arrayContaining([expect.objectContaining(VISITS)]),
    }),
    "a script animation that never ends is unstable": twice(
      '<p id="ticker"></p><script>let n = 0; (function step() { ticker.textContent = ++n; requestAnimationFrame(step) })()</script>',
      {
        status: "unstable",
        unstable: expect.arrayContaining([expect.objectContaining({ mask: expect.stringContaining("ticker") })]),
      },
    ),
    "a new error in the console is a finding, and no change": {
      before: 'Text<script>console.error("Old")</script>',
      after: 'Text<script>console.error("Old"); null.x</script>',
      check([{ status, page }], { findings }) {
        expect(status).toBe("same");
        expect(findings.filter((one) => one.page === page)).toMatchObject([
          { rule: "page-error", message: expect.stringContaining("TypeError") },
        ]);
      },
    },

    "a server error is no page": failing(withStatus(500), /status 500/),
    "a redirect to a sign-in form is no page": failing(
      (response) => response.writeHead(302, { location: "/login" }).end(),
      /sign-in form/,
    ),
    "a dev server's overlay is no page": failing("Text<vite-error-overlay></vite-error-overlay>", /error overlay/),
    "a page without its stylesheet is no page": failing(
      'Text<link rel="stylesheet" href="/broken.css">',
      /could not load .*broken\.css/,
    ),
    "a page that only the new code has is new": {
      before: withStatus(404),
      after: "Text",
      check: resting({ status: "new", before: null, message: expect.stringContaining('only on the "after" side') }),
    },
    "a page that only the old code has is changed": {
      before: "Text",
      after: withStatus(404),
      check: resting({ status: "changed", message: expect.stringContaining('only on the "before" side') }),
    },
    "a page that neither side has is an error": twice(withStatus(404), { status: "error" }),
  },
  { assets: { "/login": '<input type="password">', "/broken.css": withStatus(503) }, flags: ["--max-height", "1200"] },
);
