// All that the source says about the look of one element.
import type { JSXElement, Node } from "@babel/types";
import { hyphenated } from "../../common/css-words.js";
import { groupBy } from "../../common/grouping.js";
import { holds, isMantine, lineOf, nodesIn } from "../script.js";
import { declarationsFor, declarationsIn } from "./css-module.js";
import { AT_REST, type Declared, withStatesAsConditions } from "./declared.js";
import { type Block, readBlock } from "./emotion-block.js";
import { bind, callFunction, evaluate, objectOf } from "./evaluate.js";
import { setByComponent, setByProp, tagOfComponent, withUnit } from "./mantine.js";
import { moduleScope, statementsOf } from "./names.js";
import type { SourceTree } from "./source-tree.js";
import { always, chain, codeOf, isComputed, MARKER, payloadOf, textOf, TooManyOutcomes } from "./values.js";
import { truthOf, unknown } from "./values.js";
import type { Entry, Lazy, ObjectValue, Outcome, Scope, StyledValue, Value } from "./values.js";

export interface Styling extends Block {
  /** The styled components that make it, the outermost first. Those used inside another component are not listed. */
  styled: StyledValue[];
  hasUnreadEmotion: boolean;
  /** Undefined if the innermost component's tag is not known. */
  tag: string | undefined;
  /** The name of the innermost library component, if it takes style props. */
  mantine: string | undefined;
  /** Its classes from CSS modules, as `file#name`. */
  classes: string[];
  /** The innermost JSX that makes it. */
  place: { file: string; line: number };
}

/** Props that do not affect how an element looks. */
const INERT = /^(on[A-Z].*|aria-.*|data-.*|key|ref|id|role|children|href|to|type|title|tabIndex|component|as)$/;
export const ANY_PROPS: ObjectValue = { kind: "object", entries: new Map(), rest: "props" };
const DEEPEST_WRAPPER = 8;

export function stylingOfElement(element: JSXElement, tree: SourceTree, file: string): Styling {
  return stylingOfJsx(element, scopeAround(element, tree, file), 0);
}

/** The styling of a component's definition, with all its props unknown. */
export function stylingOfComponent(definition: Node, name: string, scope: Scope): Styling {
  return stylingOf(evaluate(definition, scope, name), ANY_PROPS, scope, lineOf(definition), 0);
}

export function stylingOfValue(component: Value, scope: Scope): Styling {
  return stylingOf(always(component), ANY_PROPS, scope, 1, 0);
}

/** Inside a component, a name that it declares itself is known only at run time. */
function scopeAround(element: JSXElement, tree: SourceTree, file: string): Scope {
  const locals = new Map<string, Lazy>();
  const scope = { ...moduleScope(tree, file), locals };
  for (const node of nodesIn(statementsOf(tree, file).find((statement) => holds(statement, element)))) {
    const declared = node.type === "VariableDeclarator" && !holds(node, element) ? [node.id] : [];
    for (const pattern of "params" in node && holds(node, element) ? node.params : declared) {
      bind(pattern, () => unknown("?"), scope, locals);
    }
  }
  for (const name of locals.keys()) locals.set(name, () => unknown(name));
  return scope;
}

function stylingOfJsx({ openingElement: tag }: JSXElement, scope: Scope, depth: number): Styling {
  const isTag = tag.name.type === "JSXIdentifier" && /^[a-z]/.test(tag.name.name);
  const type = isTag ? tagValue((tag.name as { name: string }).name) : evaluate(tag.name, scope);
  return stylingOf(type, objectOf(tag.attributes, scope), scope, lineOf(tag), depth);
}

const tagValue = (name: string) => always<Value>({ kind: "literal", literal: name });

function stylingOf(types: Outcome[], props: ObjectValue, scope: Scope, line: number, depth: number): Styling {
  const type: Value = types.length === 1 ? types[0]!.value : { kind: "unknown", code: "one of several components" };
  if (type.kind === "styled" && depth < DEEPEST_WRAPPER) {
    const base = typeof type.base === "string" ? tagValue(type.base) : evaluate(type.base, type.scope);
    const [inner, own] = [stylingOf(base, props, scope, line, depth + 1), readBlock(type, props)];
    return {
      ...inner,
      styled: [type, ...inner.styled],
      hasUnreadEmotion: inner.hasUnreadEmotion || own.unread.length > 0,
      declarations: [...inner.declarations, ...own.declarations.flatMap((one) => withStatesAsConditions(one) ?? [])],
      unread: [...inner.unread, ...own.unread],
    };
  }
  // A component that the change did not touch is the same on both sides, and need not be read.
  if (type.kind === "function" && scope.tree.isChanged(type.scope.file) && depth < DEEPEST_WRAPPER) {
    const [root, ...others] = readOrNothing(() => callFunction(type, [() => always(props)])).flatMap(({ value }) =>
      value.kind === "literal" ? [] : [value],
    );
    if (root?.kind === "element" && others.every((other) => other.kind === "element" && other.node === root.node)) {
      const inner = stylingOfJsx(root.node, root.scope, depth + 1);
      const inside = nodesIn(root.node).filter((node) => node.type === "JSXElement").length - 1;
      return {
        ...inner,
        styled: [],
        unread: inside > 0 ? [...inner.unread, `${inside} inner elements`] : inner.unread,
      };
    }
  }
  return stylingOfLeaf(type, props, scope, line);
}

function readOrNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch (error) {
    if (error instanceof TooManyOutcomes) return [];
    throw error;
  }
}

function stylingOfLeaf(type: Value, { entries, rest }: ObjectValue, { tree, file }: Scope, line: number): Styling {
  const library = type.kind === "library" && isMantine(type) ? type : undefined;
  const defaults = library && setByComponent(library.name, library.source);
  const isTag = type.kind === "literal";
  const place = { file, line };
  const unread = [
    ...(isTag || defaults ? [] : [type.kind === "function" ? `the component in ${type.scope.file}` : codeOf(type)]),
    ...(rest === undefined ? [] : ["spread props"]),
  ];
  const declarations = declare(defaults ?? {}, { origin: "default", setBy: library?.name ?? "", ...place });

  for (const [prop, entry] of entries) {
    if (prop === "className" || INERT.test(prop)) continue;
    const own =
      prop === "style" ? inlineStyle(entry, unread) : isTag ? [] : styleProp(prop, entry, library?.name ?? "");
    if (own) declarations.push(...own);
    else unread.push(`${prop}=${entry.read().map(({ value }) => codeOf(value))}`);
  }

  const classes = readOrNothing(() => classesIn(entries.get("className")?.read() ?? []));
  const byModule = groupBy(classes, ({ value }) => (value.includes("#") ? value.split("#")[0] : undefined));
  unread.push(...classes.flatMap(({ value }) => (value.includes("#") ? [] : `class ${value}`)));
  for (const [sheet, own] of byModule) {
    const all = declarationsIn(tree, sheet);
    const named = own.map(({ when, value }) => ({ when, value: value.slice(sheet.length + 1) }));
    const found = declarationsFor(all ?? [], named).flatMap((one) => withStatesAsConditions(one) ?? []);
    declarations.push(...found);
    // A class that uses `composes` or `@import` gets rules from a file that we have not read.
    const isBorrowed = !all || /^@import/m.test(tree.read(sheet)!) || found.some((one) => one.property === "composes");
    if (isBorrowed) unread.push(...own.map(({ value }) => `class ${value}`));
  }

  const told = (entries.get("as") ?? entries.get("component"))?.read();
  const ownTag = isTag ? textOf(type) : library && tagOfComponent(library.name, library.source);
  const tags = told?.map(({ value }) => (value.kind === "literal" ? textOf(value) || ownTag : undefined));
  const tag = tags ? (tags.length === 1 ? tags[0] : undefined) : entries.has("span") && library ? "span" : ownTag;
  const names = [...byModule.values()].flat().map(({ value }) => value);
  return {
    styled: [],
    hasUnreadEmotion: false,
    tag,
    mantine: library?.name,
    classes: names,
    place,
    declarations,
    unread,
  };
}

function declare(
  values: Record<string, string>,
  shared: Partial<Declared> & Pick<Declared, "origin" | "setBy" | "file" | "line">,
) {
  return Object.entries(values).map(([property, value]): Declared => ({
    ...AT_REST,
    isImportant: false,
    ...shared,
    property,
    value,
  }));
}

/** Returns undefined for a prop that is not known to be about style. */
function styleProp(prop: string, { read, file, line }: Entry, component: string): Declared[] | undefined {
  if (!setByProp(prop, "", component)) return undefined;
  const set = (value: Value, more: Partial<Declared>) =>
    value.kind === "literal" && value.literal !== true && textOf(value) === ""
      ? []
      : declare(setByProp(prop, textOf(value), component)!, { origin: "prop", setBy: prop, file, line, ...more });
  return read().flatMap(({ when, value }) => {
    if (value.kind !== "object") return set(value, { when });
    return [...value.entries].flatMap(([breakpoint, entry]) =>
      chain([{ when, value }], entry.read).flatMap((one) => {
        const media = breakpoint === "base" ? [] : [`(--breakpoint-min-${breakpoint})`];
        return set(one.value, { when: one.when, media, origin: "responsive prop" });
      }),
    );
  });
}

function inlineStyle({ read }: Entry, unread: string[]): Declared[] {
  return read().flatMap(({ when, value: style }) => {
    if (style.kind === "literal") return [];
    if (style.kind !== "object" || style.rest)
      unread.push(`style=${style.kind === "object" ? style.rest : codeOf(style)}`);
    return [...(style.kind === "object" ? style.entries : [])].flatMap(([key, { read: readValue, file, line }]) => {
      const property = key.startsWith("--") ? key : hyphenated(key);
      return chain([{ when, value: style }], readValue).flatMap((one) => {
        const text = textOf(one.value);
        const shared = { when: one.when, origin: "inline", setBy: "style", file, line } as const;
        return text ? declare({ [property]: withUnit(property, text) }, shared) : [];
      });
    });
  });
}

/** Each class that a `className` can give: `file#name` for a module's, and else the name or the code. */
function classesIn(outcomes: Outcome[]): Outcome<string>[] {
  const named = (text: string) =>
    text
      .split(/\s+/)
      .filter(Boolean)
      .flatMap((word) =>
        always(
          word.replace(MARKER, (_, _kind, hex: string) => payloadOf(hex).replace(isComputed(word) ? /#/g : "", "")),
        ),
      );
  return outcomes.flatMap((outcome) =>
    chain([outcome], (value) => {
      if (value.kind === "list") return value.items.flatMap((item) => classesIn(item()));
      if (value.kind !== "object") return named(textOf(value));
      return [...value.entries].flatMap(([key, { read }]) =>
        chain(chain(read(), truthOf), (holds) => (holds ? named(key) : [])),
      );
    }),
  );
}
