// What a page renders, in a form that outlives an edit: files, and the components and classes in them.
import { componentOfFile } from "../common/component-name.js";
import { digestOf } from "../common/digest.js";
import { matches, requiredClass } from "../explain/cascade/selectors.js";
import type { Observation } from "../explain/observation.js";
import { treeOf } from "../explain/tree.js";

/** Short digests, since the index only ever asks whether a page has one. */
export type Marks = Set<string>;

export const markOf = (text: string) => digestOf(text).slice(0, 10);

/** React 19 and Vue give no file for an element, so the component's name is used instead. */
export const hasFile = (marks: Marks, file: string) =>
  marks.has(markOf(file)) || marks.has(markOf(`#${componentOfFile(file)}`));

export function marksOf(observation: Observation): Marks {
  const texts = new Set<string>();
  const shown = treeOf(observation).filter((node) => node.shown);
  for (const node of shown) {
    for (const { file, owner } of [
      ...node.sites,
      ...(node.mounts ?? []).flatMap((at) => observation.sites[at] ?? []),
    ]) {
      if (file) texts.add(file);
      if (owner && (file || observation.mountedFiles === null)) texts.add(`${file ?? ""}#${owner}`);
    }
  }
  const classes = new Set(shown.flatMap(({ attributes }) => attributes?.class?.split(/\s+/) ?? []));
  for (const { selectors, declarations } of observation.sheets.flatMap(({ rules }) => rules)) {
    for (const selector of selectors) {
      const name = requiredClass(selector);
      if (name ? !classes.has(name) : !shown.slice(0, 2).some((root) => matches(selector, root, "none"))) continue;
      // A served class holds the written name among other words, as in `css-1a2b-Title` and `Card__title___x`.
      const words = name ? [name, ...name.split(/[-_]+/)] : [];
      for (const { file } of declarations)
        for (const text of file ? [file, ...words.map((word) => `${file}#${word}`)] : []) texts.add(text);
    }
  }
  return new Set([...texts].map(markOf));
}
