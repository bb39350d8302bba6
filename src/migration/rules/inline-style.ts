import type { Node } from "@babel/types";
import { touches } from "../changed-lines.js";
import { onlyNew } from "../only-new.js";
import type { Edit, Violation } from "../rule.js";
import { keyName, lineOf, remArgument, type Script, uncast } from "../script.js";

export function inlineStyle({ before, after, changed }: Edit<Script>): Violation[] {
  const isChanged = ({ line, lastLine }: StaticStyle) => touches(changed, line, lastLine);
  const message = "Every value of this inline style is a constant. Use style props or a CSS module.";
  return onlyNew(before ? staticStyles(before) : [], staticStyles(after), ({ keys }) => keys, isChanged).map(
    ({ line }) => ({ rule: "inline-style", line, message }),
  );
}

interface StaticStyle {
  keys: string;
  line: number;
  lastLine: number;
}

function staticStyles(script: Script): StaticStyle[] {
  const constants = namedConstants(script);
  return script.nodes.flatMap((node) => {
    if (node.type !== "JSXAttribute" || node.name.name !== "style" || !node.value) return [];
    const [style, line] = [uncast(node.value), lineOf(node)];
    if (style.type !== "ObjectExpression" || style.properties.length === 0) return [];
    const keys = style.properties.map(
      (entry) =>
        entry.type === "ObjectProperty" && isConstant(entry.value, constants) && keyName(entry.key, entry.computed),
    );
    return keys.every(Boolean) ? [{ keys: keys.join(), line, lastLine: node.loc?.end.line ?? line }] : [];
  });
}

/** Only names such as ICON_SIZE: a lower-case one may be shadowed by a parameter. */
function namedConstants({ nodes }: Script): Set<string> {
  const names = new Set<string>();
  for (const node of nodes) {
    if (node.type !== "VariableDeclaration" || node.kind !== "const") continue;
    for (const { id, init } of node.declarations) {
      if (id.type === "Identifier" && /^[A-Z\d_]+$/.test(id.name) && init && isConstant(init, names))
        names.add(id.name);
    }
  }
  return names;
}

function isConstant(expression: Node, constants: ReadonlySet<string>): boolean {
  const node = uncast(expression);
  switch (node.type) {
    case "StringLiteral":
    case "NumericLiteral":
      return true;
    case "Identifier":
      return constants.has(node.name);
    case "UnaryExpression":
      return isConstant(node.argument, constants);
    case "TemplateLiteral":
      return node.expressions.every((inner) => isConstant(inner, constants));
    default: {
      const px = remArgument(node);
      return px !== undefined && isConstant(px, constants);
    }
  }
}
