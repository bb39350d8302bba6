// The empty frames that the viewer's script fills and drives.
import { type Markup, markup } from "../markup.js";
import { type Action, MODES, SHORTCUTS } from "../viewer/shortcuts.js";

export function viewerDialog(): Markup {
  const modes = MODES.map(
    ({ mode, label }) =>
      markup`<button data-action="${mode}" aria-pressed="false" ${hint(mode, label)}>${label}</button>`,
  );
  return markup`<dialog id="viewer" aria-labelledby="viewer-title">
    <div class="bar">
      ${button("close", "✕", "Back to the overview")}
      <h2 id="viewer-title" aria-live="polite"></h2>
      <div class="stepper">
        ${button("previous", "‹", "Previous comparison")}<span id="position"></span>${button("next", "›", "Next comparison")}
      </div>
      ${button("help", "?", "Keyboard shortcuts")}
    </div>
    <div class="bar tools">
      <div class="segments" role="group" aria-label="View">${modes}</div>
      <input id="mix" type="range" min="0" max="100" value="50" aria-label="Balance of before and after">
      <button id="hold" data-action="hold" ${hint("hold", "Pause or resume")}>Pause</button>
      <div class="stepper" id="region-tools">
        ${button("previousRegion", "‹", "Previous region")}<span id="region" role="status"></span>${button("nextRegion", "›", "Next region")}
      </div>
      <button data-action="outlines" aria-pressed="true" ${hint("outlines", "Outline the regions")}>Outlines</button>
      <div class="stepper">
        ${button("zoomOut", "−", "Zoom out")}<span id="zoom"></span>${button("zoomIn", "+", "Zoom in")}
      </div>
      <button data-action="fit" ${hint("fit", "Fit to the window")}>Fit</button>
    </div>
    <div id="stage" tabindex="-1" autofocus>
      <canvas role="img" aria-label="The shots of this comparison"></canvas>
      <span class="side" id="first-side"></span>
      <span class="side" id="second-side"></span>
      <code id="probe"></code>
    </div>
    <div id="panel" role="region" aria-label="Causes and notes" tabindex="0"></div>
  </dialog>`;
}

export function helpDialog(): Markup {
  const rows = SHORTCUTS.map(({ keys, does }) => {
    const caps = Object.keys(keys).map((key) => markup`<kbd>${capOf(key)}</kbd> `);
    return markup`<div><dt>${caps}</dt><dd>${does}</dd></div>`;
  });
  return markup`<dialog id="help" aria-labelledby="help-title">
    <form method="dialog"><h2 id="help-title">Keyboard shortcuts</h2><button aria-label="Close">✕</button></form>
    <dl>${rows}</dl>
    <p class="quiet">Drag or scroll to pan. Pinch, double-click, or scroll with Ctrl to zoom. Click a region for its cause.</p>
  </dialog>`;
}

function button(action: Action, glyph: string, label: string): Markup {
  return markup`<button class="icon" data-action="${action}" aria-label="${label}" ${hint(action, label)}>${glyph}</button>`;
}

function hint(action: Action, label: string): Markup {
  const key = SHORTCUTS.flatMap(({ keys }) => Object.entries(keys)).find((entry) => entry[1] === action)?.[0];
  return markup`title="${label}${key && ` (${capOf(key)})`}"`;
}

function capOf(key: string): string {
  const caps: Record<string, string> = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", Escape: "Esc" };
  return caps[key] ?? key;
}
