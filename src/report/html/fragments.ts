// Small pieces that the overview and the details of a comparison have in common.
import type { Cause, Status } from "../../model/report.js";
import { aspectOf, hasValues, remarksOf, sourceOf } from "../digest/causes.js";
import { STATUS_WORDS } from "../digest/shots.js";
import { type Markup, markup } from "../markup.js";

const COLOR = /^(#[\da-f]{3,8}|(rgb|hsl)a?\([\d\s.,%/]+\))$/i;

export function badge(status: Status, count?: number): Markup {
  const { sign, word } = STATUS_WORDS[status];
  const text = count === undefined ? word : `${count} ${word}`;
  return markup`<span class="badge ${status}"><span class="sign" aria-hidden="true">${sign}</span>${text}</span>`;
}

export function causeSubject({ element, count }: Cause): Markup {
  return markup`<strong>${element}</strong>${count > 1 && markup` <span class="quiet">and ${count - 1} more</span>`}`;
}

export function causeBody(cause: Cause): Markup {
  const source = sourceOf(cause);
  const tone = cause.probablyIntended ? "tag" : "tag warn";
  return markup`<p class="change">
      <code class="aspect">${aspectOf(cause)}</code>
      ${hasValues(cause) && markup`${value(cause, "before")} <span class="to">→ ${value(cause, "after")}</span>`}
    </p>
    <p class="origin">
      ${source && markup`<code class="source">${source}</code>`}
      ${remarksOf(cause).map((remark) => markup`<span class="${tone}">${remark}</span> `)}
    </p>`;
}

function value(cause: Cause, side: "before" | "after"): Markup {
  const [text, token] = [cause[side], cause[`${side}Token`]];
  const swatch =
    COLOR.test(text ?? "") &&
    markup`<svg class="swatch" viewBox="0 0 1 1" aria-hidden="true"><rect width="1" height="1" fill="${text}"/></svg>`;
  const resolved = token && text && markup` <span class="quiet">${text}</span>`;
  return markup`<code class="value">${swatch}${token ?? (text || "none")}${resolved}</code>`;
}
