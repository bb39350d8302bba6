// Follows a computed value back: up to the ancestor that sets it, then through its custom properties.
import valueParser, { type Node as ValueNode } from "postcss-value-parser";
import { isColourValue } from "../colour.js";
import { isColour, isInherited } from "../properties.js";
import { isText, lineage, sameInEm, type TreeNode, valueOf } from "../tree.js";
import type { Applied, Cascade } from "./cascade.js";
import { partFor } from "./shorthands.js";

export interface Trail {
  /** The element on which the value is set, by a declaration or by the browser. */
  setter: TreeNode;
  /** The winning declaration, then the definitions of the custom properties that it uses. */
  steps: Applied[];
  /** The value with its custom properties filled in. */
  written: string;
  token: string | null;
  /** A custom property that is used and that nothing defines. */
  missing: string | null;
}

const DEEPEST_VARIABLE = 12;

export function trailOf(cascade: Cascade, node: TreeNode, longhand: string): Trail {
  let setter = isText(node) ? node.parent! : node;
  let missing: string | null = null;
  const passed: Applied[] = [];
  for (;;) {
    const winner = cascade.candidates(setter, longhand)[0];
    const trail = winner && follow(cascade, winner, longhand);
    const defers = trail && /^(inherit|unset|)$/.test(trail.written);
    const inherits = isInherited(longhand) ? !trail || defers : trail?.written === "inherit";
    missing ??= trail?.missing ?? null;
    if (trail?.missing) passed.push(winner!);
    if (!inherits || !setter.parent || !sameAsParent(setter, longhand)) {
      const steps = [...new Set([...passed, ...(trail?.steps ?? [])])];
      return {
        setter: passed[0]?.node ?? setter,
        steps,
        written: trail?.written ?? "",
        token: trail?.token ?? null,
        missing,
      };
    }
    setter = setter.parent;
  }
}

/**
 * Compares a value with the parent's. A difference with no declaration comes from the browser's own rules, as for a
 * link.
 */
function sameAsParent(node: TreeNode, longhand: string): boolean {
  if (longhand === "line-height" && sameInEm(node, node.parent!, longhand)) return true;
  return valueOf(node, longhand) === valueOf(node.parent!, longhand);
}

export function follow(cascade: Cascade, winner: Applied, longhand: string, namesToken = true): Omit<Trail, "setter"> {
  const steps = [winner];
  const tokens: { name: string; value: string }[] = [];
  let missing: string | null = null;

  function fill(parts: ValueNode[], node: TreeNode, depth: number): string {
    return valueParser.stringify(parts, (part) => {
      if (part.type !== "function" || part.value !== "var" || depth > DEEPEST_VARIABLE) return undefined;
      const name = part.nodes[0]?.value ?? "";
      const definition = definitionOf(cascade, node, name);
      if (!definition) {
        if (part.nodes.length < 2) missing ??= name;
        return fill(part.nodes.slice(2), node, depth + 1);
      }
      // Mantine multiplies every length by this variable, so it is never the length's token.
      if (name === "--mantine-scale") return definition.declaration.value;
      steps.push(definition);
      const token = { name, value: "" };
      if (isToken(name, definition.node)) tokens.push(token);
      return (token.value = fill(valueParser(definition.declaration.value).nodes, definition.node, depth + 1));
    });
  }

  const { property, value } = winner.declaration;
  const written = fill(valueParser(partFor(longhand, property, value)).nodes, winner.node, 0).trim();
  // In `border: 1px solid var(--line)`, the token is the colour's and not the width's.
  const fitting = tokens.filter((used) => property === longhand || isColourValue(used.value) === isColour(longhand));
  // Mantine's colour variables are often mere aliases of the app's own tokens.
  const token = fitting.find(({ name }) => !name.startsWith("--mantine-color-")) ?? fitting[0];
  return { steps, written, token: token && namesToken ? appNameOf(token, cascade, winner.node) : null, missing };
}

/**
 * An app may copy its colours into Mantine's theme. Its own token is then the one with the same value whose name ends
 * alike.
 */
function appNameOf({ name, value }: { name: string; value: string }, cascade: Cascade, node: TreeNode): string {
  const colour = /^--mantine-color(-.+?)(-(text|filled|outline|\d))?$/.exec(name)?.[1];
  if (!colour) return name;
  const own = [...lineage(node)]
    .filter(({ tag }) => tag === "html" || tag === "body")
    .flatMap((root) => cascade.customProperties(root))
    .filter((other) => other.endsWith(colour) && !other.startsWith("--mantine-"))
    .sort((a, b) => a.length - b.length)
    .find((other) => {
      const definition = definitionOf(cascade, node, other);
      return definition && follow(cascade, definition, other, false).written === value.trim();
    });
  return own ?? name;
}

function definitionOf(cascade: Cascade, node: TreeNode, name: string): Applied | undefined {
  for (const holder of lineage(node)) {
    const winner = cascade.candidates(holder, name)[0];
    if (winner?.declaration.value.trim() === "initial") return undefined;
    if (winner) return winner;
  }
  return undefined;
}

/** Whether a variable is defined for the whole page, and is not one of a component's private variables. */
function isToken(name: string, holder: TreeNode): boolean {
  return holder.tag === "html" || holder.tag === "body" || /^--(mb-color|mantine)-/.test(name);
}
