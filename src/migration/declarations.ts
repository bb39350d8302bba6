// The literal style values on changed lines, in one shape, whether they stand in a CSS module or in JSX.
import type { JSXOpeningElement, Node, ObjectExpression } from "@babel/types";
import valueParser from "postcss-value-parser";
import { hyphenated } from "../common/css-words.js";
import { onlyNew } from "./only-new.js";
import type { Edit } from "./rule.js";
import { isMantine, keyName, lineOf, remArgument, type Script, uncast } from "./script.js";
import { type Sheet, startLine } from "./sheet.js";
import { PROPERTY_OF_PROP } from "./style-props.js";

/** One top-level part of a value: `padding: 4px 8px` has two. */
export interface Declared {
  property: string;
  value: valueParser.Node;
  line: number;
  /** The style prop that holds it, which takes a token's short name. */
  prop?: string | undefined;
}

export function declaredInSheet({ after, changed }: Edit<Sheet>): Declared[] {
  const declared: Declared[] = [];
  after.root.walkDecls((declaration) => {
    const text = (declaration.raws.between ?? "") + (declaration.raws.value?.raw ?? declaration.value);
    let line = startLine(declaration);
    for (const value of valueParser(text).nodes) {
      const first = line;
      line += text.slice(value.sourceIndex, value.sourceEndIndex).split("\n").length - 1;
      // A function such as a gradient can span lines, of which only some changed.
      const parts =
        line > first && value.type === "function" && value.value.endsWith("gradient") ? value.nodes : [value];
      for (const part of parts) {
        const at = first + text.slice(value.sourceIndex, part.sourceIndex).split("\n").length - 1;
        if (changed.has(at)) declared.push({ property: declaration.prop.toLowerCase(), value: part, line: at });
      }
    }
  });
  return declared;
}

export function declaredInScript({ before, after, changed }: Omit<Edit<Script>, "path">): Declared[] {
  const declaredIn = ({ nodes }: Script, takesStyleProps: (name: string) => boolean) =>
    nodes.flatMap((node) => (node.type === "JSXOpeningElement" ? declaredOn(node, takesStyleProps) : []));
  const mantine = new Set(after.imports.filter(isMantine).flatMap(({ names }) => names));
  // The old tag may have been a styled component that handed its props on to Mantine.
  const old = before ? declaredIn(before, () => true) : [];
  const keyOf = ({ property, value }: Declared) => `${property} ${valueParser.stringify(value)}`;
  return onlyNew(
    old,
    declaredIn(after, (name) => mantine.has(name)),
    keyOf,
    ({ line }) => changed.has(line),
  );
}

function declaredOn(element: JSXOpeningElement, isMantineTag: (name: string) => boolean): Declared[] {
  let tag = element.name;
  while (tag.type === "JSXMemberExpression") tag = tag.object;
  // On any other component, `p` or `radius` can mean anything.
  const takesStyleProps = tag.type === "JSXIdentifier" && isMantineTag(tag.name);

  return element.attributes.flatMap((attribute) => {
    if (attribute.type !== "JSXAttribute" || attribute.name.type !== "JSXIdentifier" || !attribute.value) return [];
    const [prop, value] = [attribute.name.name, uncast(attribute.value)];
    if (prop === "style") return value.type === "ObjectExpression" ? declaredInline(value) : [];
    const property = PROPERTY_OF_PROP.get(prop);
    return property && takesStyleProps ? literalsIn(value, property, prop) : [];
  });
}

function declaredInline(style: ObjectExpression): Declared[] {
  return style.properties.flatMap((entry) => {
    if (entry.type !== "ObjectProperty") return [];
    const key = keyName(entry.key, entry.computed);
    return key ? literalsIn(entry.value, hyphenated(key)) : [];
  });
}

/** Each literal that an expression can come to, through conditions and responsive objects. */
function literalsIn(expression: Node, property: string, prop?: string): Declared[] {
  const node = uncast(expression);
  const within = (...inner: Node[]) => inner.flatMap((item) => literalsIn(item, property, prop));
  const parts = (text: string) => {
    const { nodes } = valueParser(text);
    return nodes.map((value) => ({ property, value, line: lineOf(node), prop: nodes.length > 1 ? undefined : prop }));
  };
  switch (node.type) {
    case "StringLiteral":
      return parts(node.value);
    case "NumericLiteral":
      return parts(`${node.value}px`);
    case "TemplateLiteral":
      // A placeholder for each interpolation keeps `${n}4px` from being read as 4px.
      return parts(node.quasis.map(({ value }) => value.raw).join("_"));
    case "ConditionalExpression":
      return within(node.consequent, node.alternate);
    case "LogicalExpression":
      return within(node.right);
    case "ObjectExpression":
      return within(...node.properties.flatMap((entry) => (entry.type === "ObjectProperty" ? [entry.value] : [])));
    default: {
      const px = remArgument(node);
      return px ? within(px) : [];
    }
  }
}
