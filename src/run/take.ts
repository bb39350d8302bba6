import type { Size } from "../model/report.js";

export interface Shot {
  file: string;
  /** Of the file's bytes. */
  digest: string;
  size: Size;
  layoutHeight: number;
  /** The image's top left corner in the page, in CSS pixels. */
  origin: { x: number; y: number };
  notes: string[];
  /** The frame before this one, if the page would not hold still. */
  previous?: Pick<Shot, "file" | "digest">;
  /** Where to read what the page was made of, if that was recorded. */
  observed: { dir: string; name: string };
}

export interface Failure {
  message: string;
  isMissing: boolean;
  /** What the page looked like. */
  picture: Pick<Shot, "file" | "size"> | undefined;
}

/** One side of one page, shot once. Both maps are by the key of a slot. */
export interface Take {
  shots: Map<string, Shot>;
  failures: Map<string, Failure>;
  /** Uncaught and console errors. Undefined for a stored run, which keeps none. */
  errors: Set<string> | undefined;
}

export type Side = "before" | "after";

/** A path within a run, without an extension. */
export function shotName(folder: string, kind: Side | "diff", key: string): string {
  return `${folder}/${kind}-${key}`;
}
