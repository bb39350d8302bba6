// Small pieces that the overview and the details of a comparison have in common.
import type { Cause, Status } from "../../model/report.js";
import { aspectOf, hasValues, remarksOf, sourceOf } from "../digest/causes.js";
import { UNNAMED_NOISE } from "../digest/remarks.js";
import { STATUS_WORDS } from "../digest/shots.js";
import { type Markup, markup } from "../markup.js";

const LONGEST_PATH = 56;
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
      ${source && sourcePath(source)}
      ${remarksOf(cause).map((remark) => markup`<span class="${tone}">${remark}</span> `)}
    </p>
    ${cause.diff && markup`<div class="diff">${cause.diff.map(diffLine)}</div>`}`;
}

function diffLine({ sign, line, code }: NonNullable<Cause["diff"]>[number]): Markup {
  const kind = { "+": "added", "-": "removed", " ": "kept" }[sign];
  return markup`<code class="${kind}"><span class="number">${line}</span>${sign} ${code}</code>`;
}

/**
 * Shortens a long path by dropping its first folders, and lets it break only after a slash. The tooltip has the whole
 * path.
 */
export function sourcePath(path: string): Markup {
  const parts = path.split(/(?<=\/)/);
  const tooLong = (from: number) => from < parts.length - 2 && parts.slice(from).join("").length > LONGEST_PATH;
  const from = parts.findIndex((_, at) => !tooLong(at));
  const shown = [...(from > 0 ? ["…/"] : []), ...parts.slice(from)];
  return markup`<code class="source" title="${path}">${shown.map((part) => markup`<span>${part}</span>`)}</code>`;
}

function value(cause: Cause, side: "before" | "after"): Markup {
  const [text, token] = [cause[side], cause[`${side}Token`]];
  const swatch =
    COLOR.test(text ?? "") &&
    markup`<svg class="swatch" viewBox="0 0 1 1" aria-hidden="true"><rect width="1" height="1" fill="${text}"/></svg>`;
  const resolved = token && text && markup` <span class="quiet">${text}</span>`;
  return markup`<code class="value">${swatch}${token ?? (text || "none")}${resolved}</code>`;
}

export function maskAdvice(flag: string | undefined) {
  return flag ? markup`<p>To leave it out: <code class="flag">${flag}</code></p>` : markup`<p>${UNNAMED_NOISE}</p>`;
}
