import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { digestOf } from "../common/digest.js";
import type { Box, Size } from "../model/report.js";
import type { Side } from "../model/sides.js";
import { sizeOfPng } from "../png/header.js";

export interface Image {
  file: string;
  /** A digest of the file's bytes. */
  digest: string;
  size: Size;
}

export interface Shot extends Image {
  layoutHeight: number;
  /** The image's top left corner in the page, in CSS pixels. */
  origin: { x: number; y: number };
  /** Reasons why the shot may not show the finished page. */
  doubts: string[];
  /** Notes on content that is out of view. */
  notes: string[];
  /** The classes that disappeared when timers were fired early. */
  vanished: string[];
  /** The previous frame, if the page never stood still. */
  previous?: Image;
  /** Where the page's elements and styles are stored, if they were recorded. */
  observed: { dir: string; name: string };
}

export interface Failure {
  message: string;
  /** The app says that it has no such page. */
  isMissing: boolean;
  /** What the page looked like. */
  picture: Image | undefined;
}

/** Everything that shooting one side of one page produced. Both maps are keyed by slot. */
export interface PageShots {
  shots: Map<string, Shot>;
  failures: Map<string, Failure>;
  /** Uncaught and console errors. Undefined for a stored run, which keeps none. */
  errors: Set<string> | undefined;
  /** The addresses of the scripts, styles and edited assets that the page loaded. */
  code: Set<string>;
  /** How many random numbers the page drew. */
  draws: number;
}

export function noShots(): PageShots {
  return { shots: new Map(), failures: new Map(), errors: undefined, code: new Set(), draws: 0 };
}

/** A later result for a slot takes the place of an earlier one. */
export function joinShots(earlier: PageShots | undefined, later: PageShots): PageShots {
  if (!earlier) return later;
  const isKept = ([key]: [string, unknown]) => !later.shots.has(key) && !later.failures.has(key);
  return {
    shots: new Map([...[...earlier.shots].filter(isKept), ...later.shots]),
    failures: new Map([...[...earlier.failures].filter(isKept), ...later.failures]),
    errors: new Set([...(earlier.errors ?? []), ...(later.errors ?? [])]),
    code: new Set([...earlier.code, ...later.code]),
    draws: earlier.draws,
  };
}

/** The part of the page that a shot shows, in CSS pixels. */
export function pictureOf({ origin, size }: Shot, scale: number): Box {
  return { ...origin, width: size.width / scale, height: size.height / scale };
}

export function imageOf(file: string, png: Buffer): Image {
  return { file, digest: digestOf(png), size: sizeOfPng(png) };
}

export async function saveImage(file: string, png: Buffer): Promise<Image> {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, png);
  return imageOf(file, png);
}

/** A path within a run, without an extension. */
export function shotName(folder: string, kind: Side | "diff", key: string): string {
  return `${folder}/${kind}-${key}`;
}
