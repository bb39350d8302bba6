import { counted } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import type { Viewport } from "../model/report.js";
import { DEFAULTS } from "./defaults.js";
import { InvalidValue, readAt } from "./invalid-value.js";
import { MAX_IMAGE_SIDE, MAX_VIEWPORTS } from "./limits.js";
import { quoted } from "./quoted.js";
import { suggestChoice } from "./suggest.js";

const FORMS = "Write a size like 800x600, phone=390x844@2 or { name, width, height, scale }.";

/** The parts of `name`, `WxH` or `name=WxH@scale`, as text. */
export function splitViewport(text: string): Partial<Record<keyof Viewport, string>> {
  const size = /^(?:([^=]*)=\s*)?(\d+)\s*[x×]\s*(\d+)(?:\s*@\s*([\d.]+)x?)?$/i.exec(text.trim());
  if (size) return { name: size[1], width: size[2], height: size[3], scale: size[4] };
  if (/[=@]|^[\d\s]+$/.test(text)) throw new InvalidValue(`has ${quoted(text)}, which is not a size.`, FORMS);
  return { name: text };
}

/** Resolves the last list of viewports. A list may refer by name to the defaults, and to viewports of earlier lists. */
export function resolveViewports(lists: { place: string; viewports: Partial<Viewport>[] }[]): Viewport[] {
  const known = new Map(DEFAULTS.viewports.map((viewport) => [viewport.name, viewport]));
  let chosen: Viewport[] = DEFAULTS.viewports;
  for (const { place, viewports } of lists) {
    chosen = readAt(place, () => distinct(viewports.map((viewport) => completed(viewport, known))));
    for (const viewport of chosen) known.set(viewport.name.toLowerCase(), viewport);
  }
  return chosen;
}

function completed({ name, width, height, scale }: Partial<Viewport>, known: Map<string, Viewport>): Viewport {
  if (name && !width && !height && !scale) {
    const named = known.get(name.toLowerCase());
    if (named) return named;
    throw new InvalidValue(
      `has an unknown viewport, ${quoted(name)}.`,
      `${suggestChoice(name, [...known.keys()])} ${FORMS}`,
    );
  }
  if (!width || !height) throw new InvalidValue(`has a viewport with no ${width ? "height" : "width"}.`, FORMS);
  scale ??= 1;
  if (Math.max(width, height) * scale > MAX_IMAGE_SIDE) {
    throw new InvalidValue(
      `has ${width}x${height} at scale ${scale}, but an image has at most ${counted(MAX_IMAGE_SIDE, "pixel")} a side.`,
      "Lower the size or the scale.",
    );
  }
  name ??= `${width}x${height}${scale === 1 ? "" : `-${String(scale).replace(".", "_")}x`}`;
  return { name, width, height, scale };
}

function distinct(viewports: Viewport[]): Viewport[] {
  const byName = new Map<string, Viewport>();
  for (const viewport of viewports) {
    const first = byName.get(viewport.name.toLowerCase()) ?? viewport;
    if (first.width !== viewport.width || first.height !== viewport.height || first.scale !== viewport.scale) {
      throw new InvalidValue(`has two sizes named ${quoted(viewport.name)}.`, "Give each its own name.");
    }
    byName.set(viewport.name.toLowerCase(), first);
  }
  if (byName.size > MAX_VIEWPORTS) {
    throw new InvalidValue(
      `has ${byName.size} viewports, and the limit is ${MAX_VIEWPORTS}.`,
      "Split them into several runs.",
    );
  }
  return [...byName.values()];
}

/**
 * Returns the height limit. At a high scale the default is lowered to fit, and a limit that the user chose is refused.
 */
export function resolveMaxHeight(chosen: number | undefined, viewports: Viewport[]): number {
  const scale = Math.max(...viewports.map((viewport) => viewport.scale));
  const most = Math.floor(MAX_IMAGE_SIDE / scale);
  if (chosen !== undefined && chosen > most) {
    throw new UserError(
      `A height of ${chosen} at scale ${scale} is past the limit of ${counted(MAX_IMAGE_SIDE, "pixel")} a side.`,
      `Set --max-height to ${most} or less, or lower the scale.`,
    );
  }
  return chosen ?? Math.min(DEFAULTS.maxHeight, most);
}
