import { onlyNew } from "../only-new.js";
import type { Edit, Violation } from "../rule.js";
import { keyName, lineOf, type Script } from "../script.js";

export function legacyUtility({ before, after, changed }: Edit<Script>): Violation[] {
  const uses = onlyNew(
    before ? usesIn(before) : [],
    usesIn(after),
    ({ name }) => name,
    ({ line }) => changed.has(line),
  );
  return uses.map(({ name, line }) => {
    const message = `${name} is a legacy utility class. Use a style prop or a CSS module.`;
    return { rule: "legacy-utility", line, message };
  });
}

function usesIn({ imports, nodes }: Script): { name: string; line: number }[] {
  const alias = imports.find(({ source }) => /(^|\/)css\/core\/index\.css$/.test(source))?.alias;
  return nodes.flatMap((node) =>
    node.type === "MemberExpression" && node.object.type === "Identifier" && node.object.name === alias
      ? [{ name: `${alias}.${keyName(node.property, node.computed) ?? "*"}`, line: lineOf(node) }]
      : [],
  );
}
