// Decides where each style of a component goes: into a prop, an inline style or the module.
import type { Declared } from "../migration/reading/declared.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { PROPERTY_OF_PROP } from "../migration/style-props.js";
import { type Base, baseOf, forwarding } from "./base.js";
import { checkRunTimeValue, isAlways } from "./conditions.js";
import type { Conventions } from "./conventions.js";
import type { Component, Use } from "./inventory.js";
import { type Snap, withTokens } from "./lengths.js";
import type { RivalFinder } from "./rivals.js";
import { isRunTime, withRunTimeValuesInline } from "./run-time-values.js";
import { asProps, type Choice, type Host, LAYOUT_PROPS } from "./style-props.js";
import { isAtRest, overlap, readStyles, type Style } from "./styles.js";
import { attributesOf } from "./syntax.js";
import { leave } from "./unconvertible.js";

/** The ways to write a component's styles, from the most readable to the strongest in the cascade. */
export type Form = "props" | "module" | "doubled class";

export interface Recipe {
  base: Base;
  /** The Mantine component that takes the place of a tag. */
  host: "Box" | "Flex" | undefined;
  /** All of the component's styles, whether they become props, inline styles or classes. */
  styles: Style[];
  props: Choice[];
  /** Run-time values, by their property. */
  inline: Choice[];
  inModule: Style[];
  /** Its classes are written twice, as `.a.a`, to beat another class whichever comes first. */
  isDoubled: boolean;
  comments: string[];
  propsRead: Set<string>;
  forwards(prop: string): boolean;
  snaps: Snap[];
}

export interface RecipeContext {
  tree: SourceTree;
  conventions: Conventions;
  snaps: boolean;
  rivalsOf: RivalFinder;
}

/** Mantine components with no CSS of their own that a style prop could override by mistake, and their layout props. */
const LAYOUT_PROPS_OF = new Map([
  ["Box", []],
  ["Icon", []],
  ["Flex", LAYOUT_PROPS],
  ["Stack", ["align", "justify", "gap"]],
  ["Group", ["align", "justify", "gap", "wrap"]],
]);
/** `Box` reads these itself, so they would no longer reach the tag. */
const READ_BY_BOX = /^(size|variant|mod|component)$/;
/** If the uses would need more props than this in total, one class reads better. */
const MOST_REPEATED_PROPS = 12;

/** @param layers The component, preceded by the components that it extends and replaces. */
export function makeRecipe(layers: Component[], form: Form, context: RecipeContext): Recipe {
  const { tree, conventions } = context;
  const component = layers.at(-1)!;
  const { uses } = component;
  const base = baseOf(layers[0]!, tree);
  const { styles: written, propsRead, comments } = readStyles(layers, uses, tree);
  const forwards = forwarding(layers, base, propsRead, tree);
  const lengths = written.map(({ property, value }) => withTokens(property, value, conventions.scales, context.snaps));
  const styles = written.map((style, at) => ({ ...style, value: lengths[at]!.value }));
  for (const { value } of styles.filter(isRunTime)) checkRunTimeValue(value);

  const rivals = context.rivalsOf(component, base);
  const meets = (own: Style[], others: Declared[]) =>
    own.some((style) => others.some((other) => overlap(style, other)));
  const free = clustersOf(styles).filter(
    (cluster) => !rivals.areUnknown && !meets(cluster, rivals.winning) && !cluster.some(({ sharedAs }) => sharedAs),
  );

  const sources = uses.map(({ file }) => conventions.mantineFor(file));
  const takesProps = base.tag
    ? sources.every(Boolean) && !collidesWithBox(uses, forwards)
    : LAYOUT_PROPS_OF.has(base.mantine ?? "");
  // A commented component becomes a class, so that the comment has a place to go.
  const offered = form === "props" && takesProps && comments.length === 0 ? free : [];
  const flex = base.tag ? offered.find(isPlainFlex) : undefined;
  const host: Host = {
    layoutProps: flex ? LAYOUT_PROPS : (LAYOUT_PROPS_OF.get(base.mantine ?? "") ?? []),
    namesColours: !sources.includes("@mantine/core"),
  };
  const taken = offered.flatMap((cluster) => {
    const choices = cluster === flex ? [] : asProps(cluster, host, conventions);
    return choices ? { cluster, choices } : [];
  });
  const isLayout = ({ name }: Choice) => Number(LAYOUT_PROPS.includes(name));
  const props = taken.flatMap(({ choices }) => choices).sort((a, b) => isLayout(b) - isLayout(a));
  if (uses.length > 2 && uses.length * props.length > MOST_REPEATED_PROPS) return makeRecipe(layers, "module", context);

  const rest = styles.filter((style) => !taken.some(({ cluster }) => cluster.includes(style)));
  const { inline, inModule } = withRunTimeValuesInline(rest, component.name, free.filter(isPlain).flat());
  if (inline.length > 0 && base.tag === undefined && !base.mantine && !/\bstyle\b/.test(base.source))
    leave(`has a run-time value, and ${base.code} may not pass a style on`);

  // Unlike a tag, a Box takes custom properties with no cast.
  const needsBox = base.tag && takesProps && (props.length > 0 || inline.some(({ name }) => name.startsWith("--")));
  return {
    base,
    host: flex ? "Flex" : needsBox ? "Box" : undefined,
    styles,
    props,
    inline,
    inModule,
    isDoubled: form === "doubled class" || meets(inModule, rivals.losing),
    comments,
    propsRead,
    forwards,
    snaps: lengths.flatMap(({ snapped }) => snapped),
  };
}

/** True for a style that no other competes with, and that a prop or an inline style can express. */
const isPlain = ([style, ...others]: Style[]) =>
  others.length === 0 && isAtRest(style!) && !style!.isImportant && style!.comments.length === 0;

const isPlainFlex = (cluster: Style[]) =>
  isPlain(cluster) &&
  cluster.every(({ property, value, when }) => property === "display" && value === "flex" && isAlways(when));

/**
 * Groups the styles that can override one another, since they must be written in the same place. A pseudo-element or
 * child is grouped apart.
 */
function clustersOf(styles: Style[]): Style[][] {
  const isOwn = ({ selector }: Style) => /&[^\s>+~]*$/.test(selector) && !/::|:(before|after)\b/.test(selector);
  const left = new Set(styles);
  return styles.flatMap((first) => {
    if (!left.has(first)) return [];
    const cluster = new Set([first]);
    for (const member of cluster) {
      left.delete(member);
      for (const other of left) if (isOwn(member) && isOwn(other) && overlap(member, other)) cluster.add(other);
    }
    return [styles.filter((style) => cluster.has(style))];
  });
}

function collidesWithBox(uses: Use[], forwards: Recipe["forwards"]): boolean {
  const names = uses.flatMap(({ element }) => [...attributesOf(element).keys()]);
  return names.some(
    (name) => forwards(name) && name !== "color" && (READ_BY_BOX.test(name) || PROPERTY_OF_PROP.has(name)),
  );
}
