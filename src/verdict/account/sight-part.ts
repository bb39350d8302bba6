// What one view says of one part of the change.
import { squeezed } from "../../common/css-words.js";
import { SCRIPT } from "../../common/file-kinds.js";
import { showsImage } from "../../explain/causes/edited-images.js";
import { lacksTest, placesRulesIn, type Served, servedFor, servedFrom } from "../../explain/served-rules.js";
import { treeOf, type TreeNode } from "../../explain/tree.js";
import { NO_ELEMENT } from "../../model/account.js";
import type { ComponentPart, DeclarationPart, Part } from "./parts.js";
import { nodesMatching, sightServed } from "./sight-rule.js";
import { bestOf, type Sighting, sightNode, unseen, type View } from "./view.js";

const UNKNOWN: Sighting = { status: "unknown" };

/** @param all Every part of the change, since a rule with no source map could be any of several. */
export function sightPart(part: Part, all: Part[], view: View): Sighting {
  if (part.kind === "declaration") return sightDeclaration(part, all, view);
  if (part.kind === "component") return sightComponent(part, view);
  return part.kind === "asset" ? sightAsset(part.text, view) : UNKNOWN;
}

function sightDeclaration(part: DeclarationPart, all: Part[], view: View): Sighting {
  const served = findServed(part, all, view);
  const sighting = bestOf(served.flatMap((one) => sightServed(one, view) ?? []));
  // A script may read a custom property that no rule does.
  if (sighting?.status === "seen" && part.property.startsWith("--"))
    return isUsed(part.property, view) ? sighting : UNKNOWN;
  if (sighting) return sighting;
  const mayBeInShadow =
    served.length === 0 &&
    !part.isInScript &&
    treeOf(view.observation).some(({ hasShadow, shown }) => hasShadow && shown);
  return mayBeInShadow ? UNKNOWN : absent(view, served.length > 0);
}

/**
 * Finds the served declarations that a written one became, by source map. If the map is missing or wrong, it takes the
 * declarations of that property that the other side lacks, except any that clearly belongs to another part.
 */
function findServed(part: DeclarationPart, all: Part[], { observation, counterpart }: View): Served[] {
  const isAt = ({ declaration: { file, line, property } }: Served, one: DeclarationPart) =>
    file === one.file && line === one.line && (property === one.property || one.isAloneOnLine);
  const hasValueOf = ({ declaration }: Served, one: DeclarationPart) =>
    squeezed(one.value).replace("!important", "") === squeezed(declaration.value);
  const onLine = servedFrom(observation, part.file).filter((served) => isAt(served, part));
  // One line may hold several rules that set the property.
  const exact = part.isAloneOnLine ? [] : onLine.filter((served) => hasValueOf(served, part));
  const mapped = exact.length > 0 ? exact : onLine;
  if (mapped.some(({ declaration }) => declaration.property === part.property) || !counterpart) return mapped;

  // A rule made from an element's props was not written as CSS. Its class differs on each load, so it always looks new.
  const written = servedFor(observation, part.property).filter(({ rule }) => !rule.fromProps);
  const own = written.filter(lacksTest(counterpart, part.property));
  const rivals = all.filter(
    (one): one is DeclarationPart => one !== part && one.kind === "declaration" && one.property === part.property,
  );
  const free = own.filter(
    (served) =>
      !isAnothersRule(served, part) && !rivals.some((rival) => rival.side === part.side && isAt(served, rival)),
  );
  // Rule out a rule that a source map places in another stylesheet. One placed in a script may still have included this
  // as a mixin.
  const isPossible = ({ declaration: { file } }: Served) => !file || file === part.file || part.isInScript;
  const alike = free.filter((served) => isPossible(served) && hasValueOf(served, part));
  // Emotion names a class after its content, so an edit makes the block's other declarations look new as well.
  const mayBeRewritten = ({ declaration: { file } }: Served) =>
    (!file || file === part.file) && (part.isComputed || !part.isInScript || !file);
  const rewritten = free.filter(
    (served) => mayBeRewritten(served) && !rivals.some((rival) => hasValueOf(served, rival)),
  );
  return [...mapped, ...(alike.length > 0 ? alike : rewritten)];
}

/**
 * Whether a rule belongs to another component. Emotion's plugin names a class after its component and those that it
 * extends, which tells two equal declarations such as `display: flex` apart.
 */
function isAnothersRule({ rule, declaration }: Served, { isInScript, owner, file }: DeclarationPart): boolean {
  if (!isInScript) return false;
  const labels = /\.[a-z]+-[a-z\d]{4,8}((?:-+[\w$]+)+)/.exec(rule.selectors.join())?.[1]!.match(/[\w$]+/g);
  const isElsewhere = (declaration.file ?? file) !== file;
  // Not every mixin gets a label, so the source map has to agree.
  if (!/^[A-Z].*[a-z]/.test(owner)) return isElsewhere && labels?.includes(owner) === false;
  if (declaration.file && !SCRIPT.test(declaration.file)) return true;
  return labels ? !labels.includes(owner) || (isElsewhere && labels.length === 1) : false;
}

/** Whether a rule that matches something reads a custom property, by itself or through others. */
function isUsed(name: string, { observation }: View): boolean {
  const names = new Set([name]);
  const inline = treeOf(observation)
    .map(({ attributes }) => `${attributes?.style}`)
    .join();
  for (const current of names) {
    const pattern = new RegExp(`var\\(\\s*${current}\\s*[,)]`);
    if (pattern.test(inline)) return true;
    for (const { selectors, declarations } of observation.sheets.flatMap(({ rules }) => rules)) {
      const readers = declarations.filter(({ value }) => value.includes(current) && pattern.test(value));
      if (readers.length === 0 || selectors.every((selector) => nodesMatching(observation, selector).length === 0))
        continue;
      if (readers.some(({ property }) => !property.startsWith("--"))) return true;
      for (const { property } of readers) names.add(property);
    }
  }
  return false;
}

function sightComponent({ file, text: name, ranges, tracedBy, classes }: ComponentPart, view: View): Sighting {
  const { observation } = view;
  const isInRange = (line = 0) => ranges.some(([from, to]) => line >= from && line <= to);
  const sites = new Set(
    observation.sites.flatMap((site, at) => (site.file === file && isInRange(site.line) ? at : [])),
  );
  const rules = new Set(
    servedFrom(observation, file).flatMap(({ rule, declaration }) => (isInRange(declaration.line) ? rule : [])),
  );
  const nodes = [
    ...(sites.size > 0 ? treeOf(observation).filter(({ mounts }) => mounts?.some((site) => sites.has(site))) : []),
    ...[...rules].flatMap(({ selectors }) => selectors.flatMap((selector) => nodesMatching(observation, selector))),
  ];
  // Where JSX has no lines, a component is known by its name, and an edited tag by its classes.
  const isIts = ({ sites: own, attributes }: TreeNode) =>
    classes
      ? classes.some((all) => all.every((one) => attributes?.class?.split(/\s+/).includes(one)))
      : own.some(({ owner, styled }) => owner === name || styled === name);
  if (observation.mountedFiles === null) nodes.push(...treeOf(observation).filter(isIts));
  const sighting = bestOf(nodes.map((node) => sightNode(node, view)));
  // A missing part proves something only if the page reports source files for others of its kind.
  const canTell = tracedBy === "jsx" ? observation.mountedFiles !== null : placesRulesIn(observation, SCRIPT);
  return sighting ?? (canTell ? absent(view, false) : UNKNOWN);
}

/** A bundler may rename or inline a file, so an asset that no element names may still be on show. */
function sightAsset(fileName: string, view: View): Sighting {
  const nodes = treeOf(view.observation).filter((node) => showsImage(node, fileName));
  return bestOf(nodes.map((node) => sightNode(node, view))) ?? UNKNOWN;
}

/** @param isServed Whether the page has the rule. If so, scrolling to the end may make the page add the element. */
function absent({ observation, look, layoutHeight, picture }: View, isServed: boolean): Sighting {
  const [root] = treeOf(observation);
  const isUnscrolled = root?.spill?.y && !observation.frame && !look && picture.height >= layoutHeight;
  return unseen(NO_ELEMENT, isServed && isUnscrolled ? { scroll: { node: root, to: "end" } } : undefined);
}
