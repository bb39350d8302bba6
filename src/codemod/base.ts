// What a component renders in the end: a tag, or another component, and which props reach that.
import type { Node } from "@babel/types";
import isPropValid from "@emotion/is-prop-valid";
import { evaluate } from "../migration/reading/evaluate.js";
import { moduleScope } from "../migration/reading/names.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { type Styling, stylingOfValue } from "../migration/reading/styling.js";
import type { Scope, Value } from "../migration/reading/values.js";
import { isMantine, keyName, nodesIn, statementsIn } from "../migration/script.js";
import type { Component } from "./inventory.js";
import { readPropsType, typeHasClassName } from "./prop-types.js";
import { textOfNode } from "./syntax.js";
import { leave } from "./unconvertible.js";

export type Base =
  | { tag: string; mantine?: undefined }
  | {
      tag?: undefined;
      /** As it is written in `file`, such as `Tree.Node`. */
      code: string;
      file: string;
      /** Its name in Mantine or `metabase/ui`, if it comes from there. */
      mantine: string | undefined;
      /** Its source code, as far as that is in the checkout. */
      source: string;
      styling: Styling;
    };

const SVG = /^(svg|g|path|rect|circle|ellipse|line|poly(gon|line)|text|tspan|use)$/;
const ON_ANY_TAG =
  /^(on[A-Z].*|aria-.*|data-.*|id|role|title|hidden|tabIndex|draggable|contentEditable|className|style|children)$/;
/** Names of SVG and legacy HTML attributes that styled components often use as props for their styles. */
const ONLY_FOR_STYLES = /^(size|color|direction|orientation|offset|width|height|mode|spacing|radius|order)$/;
/** Emotion forwards these props to any tag, but they have an effect only on the tags listed. */
const TAGS_OF_ATTRIBUTE: Record<string, RegExp> = {
  checked: /^input$/,
  disabled: /^(button|input|select|textarea|fieldset|option|optgroup)$/,
  height: /^(img|canvas|video|iframe)$/,
  href: /^a$/,
  open: /^(details|dialog)$/,
  readOnly: /^(input|textarea)$/,
  required: /^(input|textarea|select)$/,
  selected: /^option$/,
  size: /^(input|select)$/,
  type: /^(input|button)$/,
  value: /^(input|textarea|select|option|button)$/,
  width: /^(img|canvas|video|iframe|col)$/,
};

/** It also follows a part that is attached afterwards, as in `Tree.Node = TreeNode`. */
function valueOf(node: Node, scope: Scope): Value {
  const { value } = evaluate(node, scope)[0]!;
  if (value.kind !== "unknown" || node.type !== "MemberExpression") return value;
  const owner = valueOf(node.object, scope);
  const part = keyName(node.property, node.computed);
  const isPart = (key: Node) => keyName(key, false) === part;
  for (const one of "scope" in owner ? scope.tree.scriptAt(owner.scope.file)!.nodes : []) {
    const attached =
      (one.type === "AssignmentExpression" &&
        one.left.type === "MemberExpression" &&
        isPart(one.left.property) &&
        one.right) ||
      (one.type === "ObjectProperty" && isPart(one.key) && one.value);
    if (attached && "scope" in owner) return evaluate(attached, moduleScope(scope.tree, owner.scope.file))[0]!.value;
  }
  return value;
}

export function baseOf({ value: { base, scope }, file }: Component, tree: SourceTree): Base {
  if (typeof base === "string") return { tag: base };
  const code = textOfNode(tree.read(file)!, base);
  if (!/^[A-Z][\w$]*(\.[A-Z][\w$]*)*$/.test(code)) leave("wraps a component that has no name");
  const value = valueOf(base, scope);
  const props = value.kind === "function" && value.node.params[0];
  if (props && typeHasClassName(props, tree.scriptAt(value.scope.file)!) === false)
    leave(`wraps ${code}, whose props have no className`);
  // Every component is read, and not only those that a change touches.
  const styling = stylingOfValue(value, { ...scope, tree: { ...tree, isChanged: () => true } });
  const mantine = value.kind === "library" && isMantine(value) ? value.name : undefined;
  return { code, file, mantine, styling, source: sourceOf(value, tree) };
}

/** Returns a test of whether a prop must stay on the element. A prop that only fed the styles can go. */
export function forwarding(layers: Component[], base: Base, propsRead: Set<string>, tree: SourceTree) {
  const declared = new Set(layers.flatMap((layer) => declaredProps(layer, tree)));
  const options = layers.map((layer) => optionsOf(layer, tree)).join(" ");
  const blocked = Array.from(options.matchAll(/["']([\w$]+)["']/g), ([, name]) => name);
  const filtersLikeATag = options.includes("isPropValid");
  if (/\S/.test(options) && !filtersLikeATag && !(blocked.length > 0 && /!==|doNotForward/.test(options)))
    leave("has options that cannot be read");

  return (name: string): boolean => {
    if (blocked.includes(name) || ((base.tag || filtersLikeATag) && !isPropValid(name))) return false;
    if (base.tag === undefined) {
      const isKnown =
        base.source.split(/[^\w$]+/).includes(name) ||
        (isPropValid(name) && !(base.source && ONLY_FOR_STYLES.test(name)));
      return isKnown || !declared.has(name);
    }
    if (!(declared.has(name) || propsRead.has(name)) || ON_ANY_TAG.test(name) || SVG.test(base.tag)) return true;
    if (TAGS_OF_ATTRIBUTE[name]?.test(base.tag) ?? !declared.has(name)) return true;
    // Selectors and tests look for this one, on whatever tag.
    return name === "disabled" && leave(`puts disabled on a ${base.tag}, which React's types do not allow`);
  };
}

function definitionOf({ statement, value }: Component) {
  return nodesIn(statement).find((node) => node.type === "TaggedTemplateExpression" && node.quasi === value.quasi);
}

function optionsOf(component: Component, tree: SourceTree): string {
  const definition = definitionOf(component);
  const options =
    definition?.type === "TaggedTemplateExpression" &&
    definition.tag.type === "CallExpression" &&
    definition.tag.arguments[1];
  return options ? textOfNode(tree.read(component.file)!, options) : "";
}

/** The members of its type argument, as far as its own file writes them out. */
function declaredProps(component: Component, tree: SourceTree): string[] {
  const definition = definitionOf(component);
  const type = definition?.type === "TaggedTemplateExpression" && definition.typeParameters;
  return type ? readPropsType(type, tree.scriptAt(component.file)!).members : [];
}

/** The code of a component, and of those that it extends. */
function sourceOf(value: Value, tree: SourceTree): string {
  if (value.kind === "function") return tree.read(value.scope.file)!;
  if (value.kind !== "styled") return "";
  const { base, scope, line } = value;
  const script = tree.scriptAt(scope.file)!;
  const statement = statementsIn(script).find(({ loc }) => loc!.end.line >= line)!;
  const types = nodesIn(statement).filter(({ type }) => type === "TSTypeParameterInstantiation");
  return [
    textOfNode(tree.read(scope.file)!, statement),
    ...types.flatMap((type) => readPropsType(type, script).members),
    typeof base === "string"
      ? "style"
      : /^(Identifier|MemberExpression)$/.test(base.type)
        ? sourceOf(valueOf(base, scope), tree)
        : "",
  ].join(" ");
}
