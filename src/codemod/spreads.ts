// Works out what a JSX spread may contain. A class name in it must be joined with ours, as Emotion did.
import type { Node, ObjectPattern } from "@babel/types";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { keyName, lineOf, type Script, uncast } from "../migration/script.js";
import type { Use } from "./inventory.js";
import { typeHasClassName } from "./prop-types.js";
import { ancestorsOf, attributesOf, mentionsOf, parentOf, textOfNode } from "./syntax.js";
import { leave } from "./unconvertible.js";

/**
 * The code of the class name that the use's spreads may give, if no `className` comes after them.
 * @param needed Props whose value has to be known.
 */
export function classNameInSpread(
  { file, element }: Use,
  needed: Iterable<string>,
  tree: SourceTree,
): string | undefined {
  const [script, text, attributes] = [tree.scriptAt(file)!, tree.read(file)!, attributesOf(element)];
  const found = element.openingElement.attributes.flatMap((spread) => {
    if (spread.type !== "JSXSpreadAttribute") return [];
    const binding = bindingOf(uncast(spread.argument), script);
    const mayGive = (name: string) =>
      (attributes.get(name)?.start ?? 0) < spread.start! && !binding?.taken.includes(name);
    const where = `${file}:${lineOf(spread)}`;
    const hidden = [...needed].find(mayGive);
    if (hidden) leave(`may get its prop ${hidden} from a spread, in ${where}`);
    if (!mayGive("className")) return [];
    const hasOne = binding && (!file.endsWith(".tsx") || typeHasClassName(binding.parameter, script));
    if (hasOne && !attributes.has("className")) return `${textOfNode(text, spread.argument)}.className`;
    // A type that has no class name may still be given one, by a component that wraps this one.
    return leave(`may get a class name from a spread, in ${where}`);
  });
  return found.length > 1 ? leave(`gets several spreads in ${file}:${lineOf(element)}`) : found[0];
}

/**
 * Finds the parameter that a spread's argument comes from. `taken` lists the props that were destructured out of it.
 */
function bindingOf(argument: Node, script: Script): { parameter: Node; taken: string[] } | undefined {
  if (argument.type !== "Identifier") return undefined;
  const parameters = ancestorsOf(script, argument).flatMap((node): Node[] => ("params" in node ? node.params : []));
  for (const mention of mentionsOf(script, argument.name)) {
    if (parameters.includes(mention)) return { parameter: mention, taken: [] };
    const rest = parentOf(script, mention)!;
    const pattern = parentOf(script, rest) as ObjectPattern;
    if (rest.type !== "RestElement" || !parameters.includes(pattern)) continue;
    const taken = pattern.properties.flatMap(
      (one) => (one.type === "ObjectProperty" && keyName(one.key, one.computed)) || [],
    );
    return { parameter: pattern, taken };
  }
  return undefined;
}
