import type { Edit, Violation } from "../rule.js";
import { keyName, lineOf, type Script } from "../script.js";

export function legacyUtility({ before, after, changed }: Edit<Script>): Violation[] {
  // A use on a rewritten line is not new: each old use excuses one, those on unchanged lines first.
  const excuses = before ? usesIn(before).map(({ name }) => name) : [];
  return usesIn(after)
    .sort((a, b) => Number(changed.has(a.line)) - Number(changed.has(b.line)))
    .flatMap(({ name, line }) => {
      const excused = excuses.includes(name);
      if (excused) excuses.splice(excuses.indexOf(name), 1);
      if (excused || !changed.has(line)) return [];
      const message = `${name} is a legacy utility class. Use a style prop or a CSS module.`;
      return [{ rule: "legacy-utility", line, message }];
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
