// Edits that no default shot shows. The run has to find the shot that does, or say that it could not.
import { expect } from "@playwright/test";
import { testEditedPages } from "../support/edited-pages.js";

const gap = (height) => `<div style="height: ${height}"></div>`;
const NOTE = '<p class="note">Note</p>';
const RECOLOUR = "color: «red|blue»";

const nameOf = ({ viewport, state }) => `${viewport} ${state}`;
const changedIn = (comparisons) => comparisons.filter(({ status }) => status === "changed");

/** Exactly one shot changes, and its first cause is on the first line of the stylesheet. */
const shownBy =
  (shot, property = "color") =>
  ({ comparisons, account }) => {
    expect(changedIn(comparisons).map(nameOf)).toEqual([shot]);
    expect(changedIn(comparisons)[0].causes[0]).toMatchObject({ property, source: { line: 1 } });
    expect(account.map(({ status }) => status)).toEqual(["seen"]);
  };
const sameWith = (entry) => (result) =>
  expect(result).toMatchObject({ comparisons: [{ status: "same", state: "default", notes: [] }], account: [entry] });
const behaves = (property) => (result) => {
  shownBy("small default", property)(result);
  expect(result.comparisons[0].changedPixels).toBe(0);
};
const note = (html, check, css = `.note { ${RECOLOUR} }`) => ({ html, css, check });

testEditedPages({
  "in a second scroller": note(
    `Text<nav style="height: 80px; overflow: auto">${gap("400px")}${NOTE}</nav>`,
    shownBy("small scrolled"),
  ),
  "sideways in a scroller": note(
    `<div style="overflow: auto">Text<div style="margin-left: 900px; width: 50px">${NOTE}</div></div>`,
    shownBy("small scrolled"),
  ),
  "past the height cap": note(`Text${gap("3000px")}${NOTE}`, shownBy("small scrolled")),
  "at the end of a dialog": note(
    `<dialog id="d" style="max-height: 100px">Text${gap("400px")}${NOTE}</dialog><script>d.showModal()</script>`,
    shownBy("small scrolled"),
  ),
  "far down in a frame": note(
    `Text<iframe id="f"></iframe>
      <script>f.srcdoc = document.querySelector("[rel=stylesheet]").outerHTML + 'Text${gap("600px")}${NOTE}'</script>`,
    ({ comparisons }) => expect(changedIn(comparisons).map(nameOf)).toEqual(["small scrolled"]),
  ),
  "a header that no longer sticks": {
    html: `<h1>Title</h1>${gap("800px")}End`,
    css: "h1 { «position: sticky; |»top: 0 }",
    check: ({ comparisons }) => expect(changedIn(comparisons).map(nameOf)).toContain("small scrolled"),
  },
  "below a breakpoint that the narrowest shot sits on": note(
    NOTE,
    shownBy("399x300 default"),
    `.note { ${RECOLOUR} } @media (min-width: 400px) { .note { color: green } }`,
  ),
  "on a wide screen": note(NOTE, shownBy("1920x300 default"), `@media (min-width: 120em) { .note { ${RECOLOUR} } }`),
  "on a touch screen": note(NOTE, shownBy("small touch"), `@media (pointer: coarse) { .note { ${RECOLOUR} } }`),
  "with motion": note(
    NOTE,
    shownBy("small motion"),
    `@media (prefers-reduced-motion: no-preference) { .note { ${RECOLOUR} } }`,
  ),
  "on hover of something that is no control": note(NOTE, shownBy("small hover"), `.note:hover { ${RECOLOUR} }`),
  "while pressed": note("<button>Save</button>", shownBy("small active"), `button:active { ${RECOLOUR} }`),
  "while disabled": note("<button>Save</button>", shownBy("small disabled"), `button:disabled { ${RECOLOUR} }`),
  "a toast that goes away": note(
    `Text${NOTE}<script>setTimeout(() => document.querySelector(".note").remove(), 3000)</script>`,
    shownBy("small early"),
  ),
  "a menu that a resize would close": {
    html: `<button onclick="m.hidden = false">Menu</button><p id="m" class="note" hidden>Item</p>${gap("600px")}End
        <script>onresize = () => (m.hidden = true)</script>`,
    css: `.note { ${RECOLOUR} }`,
    scenario: 'page.getByText("Menu").click()',
    check: shownBy("small open"),
  },

  "a cursor": note(NOTE, behaves("cursor"), ".note { «cursor: pointer|» }"),
  "pointer events": note(NOTE, behaves("pointer-events"), ".note { «|pointer-events: none» }"),
  "a transition": note(NOTE, behaves("transition"), ".note { transition: color «0.2s|2s» }"),
  "an animation": note(
    NOTE,
    behaves("animation"),
    ".note { «animation: fade 1s|» } @keyframes fade { from { opacity: 0 } }",
  ),
  "an ellipsis on a text that fits": note(
    NOTE,
    behaves("text-overflow"),
    ".note { overflow: hidden; white-space: nowrap; «text-overflow: ellipsis|» }",
  ),
  "a cursor that moved from hover to rest is the same": {
    html: NOTE,
    css: ".note«:hover|» { cursor: pointer }",
    check: ({ comparisons }) => expect(comparisons).toMatchObject([{ status: "same" }]),
  },

  "an edit that is seen needs no look": note(NOTE, sameWith({ status: "seen" }), ".note { color: «red|#f00» }"),
  "an edit that always loses is overridden": note(
    NOTE,
    sameWith({ status: "overridden" }),
    `p { ${RECOLOUR} } .note { color: green }`,
  ),
  "an edit for an element that no page has is unseen": note(
    `Text<nav style="height: 20px; overflow: auto">${gap("90px")}</nav>`,
    sameWith({ status: "unseen", reason: "no page has the element" }),
    `.toggle { ${RECOLOUR} }`,
  ),
  "an edit for a hidden element is unseen": note(
    `Text<div hidden>${NOTE}</div>`,
    sameWith({ status: "unseen", reason: "its element is hidden" }),
  ),
});
