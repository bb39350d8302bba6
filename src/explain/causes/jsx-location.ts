// Finds the source line of an inline style, which has no source map. React knows the element's JSX, and Mantine's
// naming tells the prop.
import { camelCased } from "../../common/css-words.js";
import { PROPERTY_OF_PROP } from "../../migration/style-props.js";
import type { FileChange } from "../../model/file-change.js";
import type { Side } from "../../model/sides.js";
import type { Observation, Site } from "../observation.js";
import { declarationPattern } from "../record/declaration-line.js";
import type { TreeNode } from "../tree.js";
import { editedFile, editedLines } from "./edits.js";

export interface Place {
  file: string;
  line: number;
  /** True if the change touched this line. */
  edited: boolean;
  /** True if the value is a literal, and so is the same on every load. */
  constant: boolean;
  /** The prop on that line. */
  prop?: string;
}

export interface SideContext {
  side: Side;
  observation: Observation;
  changes: readonly FileChange[];
}

const SPACING_SUFFIXES: Record<string, string> = { inline: "x", block: "y", "inline-start": "s", "inline-end": "e" };
const LONGEST_TAG = 40;
const LITERAL = String.raw`(?:"[^"]*"|'[^']*'|-?[\d.]+)`;
const CONSTANT = new RegExp(
  String.raw`^\s*(?:${LITERAL}\s*(?:[\s,}/>]|$)|\{(?:[\s{,]|\w+:|${LITERAL})*\})(?![\s]*[-+*?])`,
);

/** The props that can yield an inline declaration, likeliest first. */
function propsFor(property: string): string[] {
  if (property.startsWith("--")) {
    // A component's variable, such as --group-gap or --button-bg.
    const words = property.split("-").slice(3).reverse();
    return [...words, ...(/bg|bd|color|hover/.test(property) ? ["color", "variant"] : ["size", "order"])];
  }
  const [, family, edge] = /^(padding|margin)-?(.*)$/.exec(property) ?? [];
  if (family) return [family[0] + (SPACING_SUFFIXES[edge!] ?? edge![0] ?? "")];
  // Mantine writes `bg` as the shorthand.
  const wanted = property === "background" ? "background-color" : property;
  return [[...PROPERTY_OF_PROP].find(([, own]) => own === wanted)?.[0] ?? camelCased(property)];
}

export const propPatterns = (property: string) => propsFor(property).map((prop) => new RegExp(`(?<![\\w-])${prop}=`));

/** Whether the text after a prop's `=`, or after a key's colon, is a literal. */
export const isConstant = (written: string) => CONSTANT.test(written);

export function sitesOf({ sites }: TreeNode): (Site & { file: string })[] {
  return sites.filter((site): site is Site & { file: string } => site.file !== null);
}

/** The lines of the opening tag that starts at a site, if its file changed. */
function tagLines({ file, line: first }: Site, { changes, side }: SideContext) {
  const edits = editedFile(changes, file, side);
  const lines = [];
  for (const [at, text] of (edits?.lines.slice(first - 1, first - 1 + LONGEST_TAG) ?? []).entries()) {
    lines.push({ line: first + at, text, edited: edits!.isEdited(first + at) });
    if (at === 0 ? /<[\w.]+.*(?<!=)>/.test(text) : /^\s*\/?>|(?<![=\s])>\s*$|\/>\s*$/.test(text)) break;
  }
  return lines;
}

/** The prop, or the key in a `style` prop, that yields an inline declaration. */
export function locateProp(node: TreeNode, property: string, context: SideContext): Place | undefined {
  const sites = sitesOf(node);
  const written = propsFor(property).map((prop, at) => ({ prop, pattern: propPatterns(property)[at]! }));
  const ways = [...written, ...["style", "styles"].map((prop) => ({ prop, pattern: declarationPattern(property) }))];
  for (const { prop, pattern } of ways) {
    for (const site of sites.filter(({ props }) => props.includes(prop))) {
      for (const { line, text, edited } of tagLines(site, context)) {
        const found = pattern.exec(text);
        const value = found && text.slice(found.index + found[0].length);
        if (value !== null) return { file: site.file, line, edited, constant: isConstant(value), prop };
      }
    }
  }
  // A wrapper hands its props on, so the outermost JSX that has the prop is where it was written.
  const site = ways.map(({ prop }) => sites.findLast(({ props }) => props.includes(prop))).find(Boolean);
  return site && { file: site.file, line: site.line, edited: false, constant: false };
}

/** The JSX of an element, if the change touched it. */
export function locateEditedTag(node: TreeNode, context: SideContext): Place | undefined {
  for (const site of sitesOf(node)) {
    const line = tagLines(site, context).find(({ edited }) => edited)?.line;
    if (line) return { file: site.file, line, edited: true, constant: false };
  }
  return undefined;
}

/**
 * Finds the edited line that holds a text, in a file whose JSX renders it. If React gives no lines, there must be only
 * one such line.
 */
export function locateText(text: TreeNode, context: SideContext): Place | undefined {
  const files = sitesOf(text.parent!).map(({ file }) => file);
  const having = [...editedLines(context.changes, context.side)].filter((one) => one.text.includes(text.text!));
  const isPlain = files.length === 0 && having.length === 1 && text.text!.length > 3;
  const found = isPlain ? having[0] : having.find(({ file }) => files.includes(file));
  return found && { file: found.file, line: found.line, edited: true, constant: true };
}
