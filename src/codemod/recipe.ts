// Decides where each style of a component goes: into a prop, an inline style or the module.
import { stylingOfElement } from "../migration/reading/styling.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { isComputed, KEYFRAMES, MARKER, payloadOf } from "../migration/reading/values.js";
import { PROPERTY_OF_PROP } from "../migration/style-props.js";
import { type Base, baseOf, forwarding } from "./base.js";
import { checkRunTimeValue, isAlways } from "./conditions.js";
import type { Conventions } from "./conventions.js";
import type { Component, Use } from "./inventory.js";
import { type Snap, withTokens } from "./lengths.js";
import { asProps, type Choice, LAYOUT_PROPS } from "./style-props.js";
import { isAtRest, overlap, readStyles, type Style } from "./styles.js";
import { attributesOf } from "./syntax.js";
import { leave } from "./unconvertible.js";

/** From the most readable to the one that wins the most ties in the cascade. */
export type Form = "props" | "module" | "doubled class";

export interface Recipe {
  base: Base;
  /** The Mantine component that takes the place of a tag. */
  host: "Box" | "Flex" | undefined;
  props: Choice[];
  /** Run-time values, by their key in `style`. */
  inline: Choice[];
  /** All of them, wherever they go. */
  styles: Style[];
  inModule: Style[];
  isDoubled: boolean;
  comments: string[];
  propsRead: Set<string>;
  forwards(prop: string): boolean;
  snaps: Snap[];
}

export interface Cooking {
  tree: SourceTree;
  conventions: Conventions;
  snaps: boolean;
  /** Styles that other components give their descendants. A prop would beat them, where Emotion's class did not. */
  fromAncestors(component: Component): Pick<Style, "property" | "value">[];
}

const LAYOUT_PROPS_OF: Record<string, string[]> = {
  Box: [],
  Icon: [],
  Flex: LAYOUT_PROPS,
  Stack: ["align", "justify", "gap"],
  Group: ["align", "justify", "gap", "wrap"],
};
/** `Box` reads these itself, so they would no longer reach the tag. */
const READ_BY_BOX = /^(size|variant|mod|component)$/;
/** Beyond this many in all, repeating the props at each use reads worse than one class. */
const MOST_REPEATED_PROPS = 12;

/** @param layers The component, after those that it extends and takes the place of. */
export function makeRecipe(layers: Component[], form: Form, cooking: Cooking): Recipe {
  const { tree, conventions } = cooking;
  const component = layers.at(-1)!;
  const base = baseOf(layers[0]!, tree);
  const { styles: written, propsRead, comments } = readStyles(layers, component.uses, tree);
  const forwards = forwarding(layers, base, propsRead, tree);
  const tokenised = written.map((style) => ({
    style,
    ...withTokens(style.property, style.value, conventions.scales, cooking.snaps),
  }));
  const styles = tokenised.map(({ style, value }) => ({ ...style, value }));
  for (const style of styles.filter(isRunTime)) checkRunTimeValue(style.value);

  const rivals = rivalsAt(component.uses, base, tree);
  const clusters = clustersOf(styles);
  const fromAncestors = cooking.fromAncestors(component);
  const isUnrivalled = (cluster: Style[]) =>
    !cluster.some((style) => [...rivals.winning, ...fromAncestors].some((other) => overlap(style, other)));
  const isShared = (cluster: Style[]) => cluster.every(({ mixin }) => mixin && !mixin.startsWith(`${component.file}#`));
  const sources = component.uses.map(({ file }) => conventions.mantineFor(file));
  const takesProps = base.tag
    ? !collidesWithBox(component.uses, forwards) && sources.every(Boolean)
    : Object.hasOwn(LAYOUT_PROPS_OF, base.mantine ?? "");
  const usesProps = form === "props" && takesProps && !rivals.areUnknown && comments.length === 0;

  const flex =
    base.tag &&
    usesProps &&
    clusters.find(
      ([first, ...others]) =>
        first!.property === "display" &&
        first!.value === "flex" &&
        others.length === 0 &&
        isAtRest(first!) &&
        isAlways(first!.when) &&
        first!.comments.length === 0 &&
        !first!.isImportant &&
        !isShared([first!]) &&
        isUnrivalled([first!]),
    );
  const host = {
    layoutProps: base.tag ? (flex ? LAYOUT_PROPS : []) : (LAYOUT_PROPS_OF[base.mantine ?? ""] ?? []),
    namesColours: sources.every((source) => source !== "@mantine/core"),
  };
  const choices = new Map(
    clusters.map((cluster) => [
      cluster,
      cluster === flex
        ? []
        : usesProps && isUnrivalled(cluster) && !isShared(cluster)
          ? asProps(cluster, host, conventions)
          : undefined,
    ]),
  );
  const props = [...choices.values()].flatMap((own) => own ?? []);
  if (component.uses.length > 2 && component.uses.length * props.length > MOST_REPEATED_PROPS)
    return makeRecipe(layers, "module", cooking);

  const left = clusters.filter((cluster) => !choices.get(cluster));
  const inlined = left
    .filter(
      (cluster) =>
        cluster.length === 1 &&
        isRunTime(cluster[0]!) &&
        isAtRest(cluster[0]!) &&
        !cluster[0]!.isImportant &&
        !rivals.areUnknown &&
        isUnrivalled(cluster) &&
        /^__code_[\da-f]*__[a-z%]+$|^\S+\(/.test(cluster[0]!.value),
    )
    .flat();
  const variables: Choice[] = [];
  const inModule = styles
    .filter((style) => left.flat().includes(style) && !inlined.includes(style))
    .map((style) => {
      if (!isRunTime(style)) return style;
      const name = variableFor(component, style, variables);
      variables.push({ name, cases: [{ when: style.when, value: style.value }] });
      return { ...style, value: `var(${name})` };
    });
  const inline = [
    ...inlined.map(({ property, when, value }) => ({ name: property, cases: [{ when, value }] })),
    ...variables,
  ];
  if (inline.length > 0 && base.tag === undefined && !base.mantine && !/\bstyle\b/.test(base.source))
    leave(`has a run-time value, and ${base.code} may not pass a style on`);

  const needsBox = base.tag && (props.length > 0 || (variables.length > 0 && takesProps));
  return {
    base,
    host: flex ? "Flex" : needsBox ? "Box" : undefined,
    props,
    inline,
    styles,
    inModule,
    isDoubled:
      form === "doubled class" || inModule.some((style) => rivals.losing.some((other) => overlap(style, other))),
    comments,
    propsRead,
    forwards,
    snaps: tokenised.flatMap(({ snapped }) => snapped),
  };
}

const isRunTime = ({ value }: Style) =>
  isComputed(value) && Array.from(value.matchAll(MARKER)).some(([, , hex]) => !payloadOf(hex!).startsWith(KEYFRAMES));

function variableFor({ name }: Component, { property }: Style, taken: Choice[]): string {
  const stem = `--${name.replace(/(?<=[a-z\d])[A-Z]/g, "-$&").toLowerCase()}-${property.replace(/^--/, "")}`;
  const earlier = taken.filter((one) => one.name.replace(/-\d+$/, "") === stem).length;
  return earlier > 0 ? `${stem}-${earlier + 1}` : stem;
}

/** Styles that can override one another have to go to the same place. A pseudo-element or a child is another element. */
function clustersOf(styles: Style[]): Style[][] {
  const isOwn = ({ selector }: Style) => /&[^\s>+~]*$/.test(selector) && !/::|:(before|after)\b/.test(selector);
  let clusters: Style[][] = [];
  for (const style of styles) {
    const touched = clusters.filter(
      (cluster) => isOwn(style) && cluster.some((other) => isOwn(other) && overlap(style, other)),
    );
    const joined = styles.filter((one) => one === style || touched.flat().includes(one));
    clusters = touched[0]
      ? clusters.flatMap((one) => (one === touched[0] ? [joined] : touched.includes(one) ? [] : [one]))
      : [...clusters, joined];
  }
  return clusters;
}

/** What else styles the element: `winning` beat Emotion's class, and `losing` lost to it only by coming earlier. */
function rivalsAt(uses: Use[], base: Base, tree: SourceTree) {
  const stylings = uses.map(({ file, element }) => stylingOfElement(element, tree, file));
  const atUses = stylings
    .flatMap(({ declarations }) => declarations)
    .filter(({ origin }) => origin !== "emotion" && origin !== "default");
  const isPlainClass = ({ origin, when, selector }: (typeof atUses)[number]) =>
    origin === "module" && selector === "&" && !Object.keys(when).some((code) => /^([:[]|inside )/.test(code));
  const inBase = base.tag === undefined ? base.styling.declarations.filter(({ origin }) => origin === "emotion") : [];
  return {
    winning: atUses.filter((one) => !isPlainClass(one)),
    losing: [...atUses.filter(isPlainClass), ...inBase],
    areUnknown: stylings.some(({ unread }) => unread.some((one) => /^(class |style=|spread props)/.test(one))),
  };
}

function collidesWithBox(uses: Use[], forwards: Recipe["forwards"]): boolean {
  const names = uses.flatMap(({ element }) => [...attributesOf(element).keys()]);
  return names.some(
    (name) => forwards(name) && name !== "color" && (READ_BY_BOX.test(name) || PROPERTY_OF_PROP.has(name)),
  );
}
