// Reads a component into a flat list of styles, in the order in which Emotion writes them.
import { distinct, groupAlike } from "../common/grouping.js";
import { isShorthandPair, longhandsOf } from "../migration/ledger/longhands.js";
import type { Declared } from "../migration/reading/declared.js";
import { readBlock } from "../migration/reading/emotion-block.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import {
  always,
  literal,
  type ObjectValue,
  type Outcome,
  spelledOut,
  type Template,
} from "../migration/reading/values.js";
import { lineOf } from "../migration/script.js";
import { type Condition, givenBy, isAlways, simplified } from "./conditions.js";
import type { Component, Use } from "./inventory.js";
import { attributesOf, mentionsOf, startWithComments, textOfNode } from "./syntax.js";
import { leave } from "./unconvertible.js";

export interface Style extends Pick<
  Declared,
  "property" | "value" | "isImportant" | "selector" | "media" | "file" | "line" | "setBy"
> {
  when: Condition;
  /** The `css` block or base component, as `file#name`, if others have this style from it too. */
  sharedAs: string | undefined;
  comments: string[];
}

export interface Read {
  styles: Style[];
  /** The props that the styles depend on. */
  propsRead: Set<string>;
  /** Comments that do not belong to a single style. */
  comments: string[];
}

const COMMENT = /\/\*+([^]*?)\*+\/|(?<=^|\s)\/\/(.*(?:\r?\n[ \t]*\/\/.*)*)/g;
const UNSUPPORTED_AT_RULE = /^\s*@(?!media\b)([\w-]+)/m;

/** @param layers The component, preceded by the components that it extends. */
export function readStyles(layers: Component[], uses: Use[], tree: SourceTree): Read {
  const propsRead = new Set<string>();
  const props: ObjectValue = {
    kind: "object",
    entries: new Map(),
    rest: "?props",
    readOther: (name) => (propsRead.add(name), outcomesOfProp(name, uses, tree)),
  };
  const templates = new Map<unknown, Template>();
  const styles = layers.flatMap(({ id, file, value, uses: own, extenders }, at) => {
    if (!value.quasi) leave("is written as an object");
    const { declarations, unread } = readBlock(value, props, (template) => templates.set(template.quasi, template));
    if (unread.length > 0)
      leave(
        `has styles that cannot be read: ${spelledOut(unread[0]!).trim().replace(/^\?/, "").split("\n")[0]!.slice(0, 60)}`,
      );
    const isCommonBase = at === 0 && extenders.length + Math.sign(own.length) > 1;
    const isCommon = (mixin: string) =>
      !mixin.startsWith(`${file}#`) || mentionsOf(tree.scriptAt(file)!, mixin.slice(file.length + 1)).length > 2;
    return merged(declarations).map(({ mixin, ...style }) => ({
      ...style,
      value: style.value.replace(/(?<=\() | (?=\))|("[^"]*"|'[^']*')/g, "$1"),
      sharedAs: mixin && isCommon(mixin) ? mixin : isCommonBase ? id : undefined,
    }));
  });

  const comments = layers.flatMap(({ file, statement }) => {
    const text = tree.read(file)!;
    return commentsIn(text.slice(startWithComments(text, tree.scriptAt(file)!, statement), statement.start!), 0).map(
      ({ said }) => said,
    );
  });
  const written = new Set<string>();
  for (const {
    quasi,
    scope: { file },
  } of templates.values()) {
    const source = textOfNode(tree.read(file)!, quasi);
    const atRule = UNSUPPORTED_AT_RULE.exec(source)?.[1];
    if (atRule) leave(`has a rule @${atRule} inside it`);
    // A nested template's comments are also read with the outer template, so skip repeats.
    for (const { line, said } of commentsIn(source, lineOf(quasi)).filter(
      (one) => !written.has(`${file} ${one.line}`),
    )) {
      written.add(`${file} ${line}`);
      const next = styles.find(
        (style) => style.file === file && style.line >= line && style.line <= quasi.loc!.end.line,
      );
      (next?.comments ?? comments).push(said);
    }
  }

  // Emotion writes a rule's own declarations before all that is nested in it.
  const ordered = [...styles.filter(isAtRest), ...styles.filter((style) => !isAtRest(style))];
  return {
    styles: ordered.filter((style, at) => !ordered.slice(at + 1).some((later) => replaces(later, style))),
    propsRead,
    comments,
  };
}

export const isAtRest = ({ selector, media }: Style) => selector === "&" && media.length === 0;

/** Two equal properties in one template are a fallback and its successor, and both stay. */
function replaces(later: Style, style: Style): boolean {
  return (
    isAtRest(later) &&
    isAtRest(style) &&
    isAlways(later.when) &&
    !style.isImportant &&
    !style.sharedAs &&
    later.property === style.property &&
    (later.setBy !== style.setBy || later.value === style.value) &&
    style.comments.length === 0
  );
}

/** Only what the uses pass is followed, so a variant that nobody asks for is not carried over. */
function outcomesOfProp(name: string, uses: Use[], tree: SourceTree): Outcome[] {
  const given = uses.map(({ file, element }) => givenBy(attributesOf(element).get(name), tree.read(file)!));
  const literals = distinct(
    given.flatMap((one) => (one.code === undefined ? [one.literal] : (one.choice?.literals ?? []))),
  );
  const isKnown = given.every((one) => one.code === undefined || one.choice);
  if (isKnown && literals.length <= 1) return literal(literals[0]);
  if (!isKnown || literals.some((one) => typeof one === "boolean"))
    return always({ kind: "unknown", code: `props.${name}`, canBeUndefined: true });
  const tests = literals.sort().map((one) => `props.${name}===${JSON.stringify(one)}`);
  return literals.map((one, at) => ({
    when: Object.fromEntries(
      tests.slice(0, Math.min(at + 1, tests.length - 1)).map((test, index) => [test, index === at]),
    ),
    value: { kind: "literal", literal: one },
  }));
}

/**
 * Merges the values that one declaration takes for different props. If they cover every case, the last becomes the
 * default.
 */
function merged(declarations: Declared[]) {
  const written = groupAlike(declarations, ({ file, line, property, selector, media }) => [
    file,
    line,
    property,
    selector,
    media,
  ]);
  const sizeOf = ({ when }: Declared) => Object.keys(when).length;
  return written.flatMap((ways) => {
    const shared = Object.fromEntries(
      Object.entries(ways[0].when).filter(([code, holds]) => ways.every(({ when }) => when[code] === holds)),
    );
    const share = ways.reduce((sum, way) => sum + 2 ** (Object.keys(shared).length - sizeOf(way)), 0);
    const byValue = groupAlike(ways, ({ value }) => value);
    const truths = (group: Declared[]) =>
      Math.min(...group.map(({ when }) => Object.values(when).filter(Boolean).length));
    const fallback = share === 1 ? byValue.toSorted((a, b) => truths(a) - truths(b))[0] : undefined;
    const styleOf = ([first]: [Declared, ...Declared[]], when: Condition) => ({
      ...first,
      when: simplified(when),
      comments: [] as string[],
    });
    return [
      ...(fallback ? [styleOf(fallback, [shared])] : []),
      ...byValue
        .filter((group) => group !== fallback)
        .map((group) =>
          styleOf(
            group,
            group.map(({ when }) => when),
          ),
        ),
    ];
  });
}

function commentsIn(source: string, firstLine: number): { line: number; said: string }[] {
  return Array.from(source.matchAll(COMMENT), ({ 1: block, 2: rest, index }) => ({
    line: firstLine + source.slice(0, index).split("\n").length - 1,
    said: (block ?? rest!).replace(/\s*\n\s*(\*|\/\/)?\s*/g, " ").trim(),
  })).filter(({ said }) => said && !/^(eslint|stylelint|prettier|@ts)-/.test(said));
}

/** Whether one can override the other. */
export function overlap(a: Pick<Style, "property" | "value">, b: Pick<Style, "property" | "value">): boolean {
  const namesOf = ({ property, value }: typeof a) =>
    /^(background|border)(-(top|right|bottom|left))?$/.test(property)
      ? longhandsOf(property, "1px solid red").map(([name]) => name)
      : longhandsOf(property, value).map(([name]) => name);
  const [own, theirs] = [namesOf(a), namesOf(b)];
  return (
    [...own, ...theirs].includes("all") ||
    own.some((one) => theirs.some((other) => one === other || isShorthandPair(one, other)))
  );
}
