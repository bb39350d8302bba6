// What a file's own types say about props. No type checker runs, so a type from another file is known only by its name.
import type { Node } from "@babel/types";
import { holds, keyName, nodesIn, type Script, statementsIn } from "../migration/script.js";
import { parentOf } from "./syntax.js";

export interface PropsType {
  members: string[];
  /** The types of other files that it builds on. */
  others: string[];
}

const HAS_CLASS_NAME = /HTML\w*(Attributes|Props)|SVG(Attributes|Props)|ComponentProps|^(Box|Flex|Icon)Props$|^any$/;

export function readPropsType(annotation: Node, script: Script): PropsType {
  const declarations = statementsIn(script).map((one) => ("declaration" in one && one.declaration) || one);
  const [types, found] = [new Set([annotation]), { members: [] as string[], others: [] as string[] }];
  for (const type of types) {
    const members = nodesIn(type).filter(
      (node) => node.type === "TSPropertySignature" || node.type === "TSMethodSignature",
    );
    found.members.push(...members.flatMap(({ key }) => keyName(key, false) ?? []));
    for (const node of nodesIn(type).filter((one) => !members.some((member) => holds(member, one)))) {
      if (node.type === "TSAnyKeyword") found.others.push("any");
      if (node.type !== "Identifier") continue;
      const declaration = declarations.find(
        (one) =>
          (one.type === "TSInterfaceDeclaration" || one.type === "TSTypeAliasDeclaration") && one.id.name === node.name,
      );
      if (declaration) types.add(declaration);
      else found.others.push(node.name);
    }
  }
  return found;
}

/** Whether the type of a component's first parameter has `className`. Returns undefined if its file does not say. */
export function typeHasClassName(parameter: Node, script: Script): boolean | undefined {
  const call = parentOf(script, parentOf(script, parameter)!);
  // In forwardRef<Element, Props>, the props come second.
  const annotation =
    ("typeAnnotation" in parameter && parameter.typeAnnotation) ||
    (call?.type === "CallExpression" && call.typeParameters?.params[1]);
  if (!annotation) return undefined;
  const { members, others } = readPropsType(annotation, script);
  if (members.includes("className") || others.some((name) => HAS_CLASS_NAME.test(name))) return true;
  return others.length === 0 ? false : undefined;
}
