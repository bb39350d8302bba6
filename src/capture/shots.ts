import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { digestOf } from "../common/digest.js";
import type { Size } from "../model/report.js";
import type { Side } from "../model/sides.js";
import { sizeOfPng } from "../png/header.js";

export interface Image {
  file: string;
  /** Of the file's bytes. */
  digest: string;
  size: Size;
}

export interface Shot extends Image {
  layoutHeight: number;
  /** The image's top left corner in the page, in CSS pixels. */
  origin: { x: number; y: number };
  notes: string[];
  /** The frame before this one, if the page would not hold still. */
  previous?: Image;
  /** Where to read what the page was made of, if that was recorded. */
  observed: { dir: string; name: string };
}

export interface Failure {
  message: string;
  /** The app says that it has no such page. */
  isMissing: boolean;
  /** What the page looked like. */
  picture: Image | undefined;
}

/** All that one side of one page gave when it was shot. Both maps are by the key of a slot. */
export interface PageShots {
  shots: Map<string, Shot>;
  failures: Map<string, Failure>;
  /** Uncaught and console errors. Undefined for a stored run, which keeps none. */
  errors: Set<string> | undefined;
  /** The addresses of the scripts and styles that the page loaded. */
  code: Set<string>;
}

export function noShots(): PageShots {
  return { shots: new Map(), failures: new Map(), errors: undefined, code: new Set() };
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
