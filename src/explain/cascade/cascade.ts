// Replays the cascade on an observation, to find the declaration behind a computed value.
import { list } from "postcss";
import { groupBy } from "../../common/grouping.js";
import type { Declaration, Observation, Rule, Sheet } from "../observation.js";
import { isPseudo, type TreeNode, valueOf } from "../tree.js";
import { type Assumed, matches, requiredClass, specificity } from "./selectors.js";
import { settersOf } from "./shorthands.js";

/** A declaration as it applies to one node. */
export interface Applied {
  node: TreeNode;
  declaration: Declaration;
  /** Absent for an inline style. */
  rule?: Rule;
  selector?: string;
}

export interface Cascade {
  /** The declarations on the node itself that set a longhand or a custom property, the winner first. */
  candidates(node: TreeNode, property: string): Applied[];
  /** The names of the custom properties that are declared on the node itself. */
  customProperties(node: TreeNode): string[];
}

interface Filed {
  rule: Rule;
  selector: string;
  order: number;
}

const files = new WeakMap<Sheet, Map<string, Filed[]>>();

/** The selectors of a sheet that could match a node, which is a small share of them. */
function selectorsFor(sheet: Sheet, node: TreeNode): Filed[] {
  let filed = files.get(sheet);
  if (!filed) {
    const all = sheet.rules.flatMap((rule, order) => rule.selectors.map((selector) => ({ rule, selector, order })));
    files.set(sheet, (filed = groupBy(all, ({ selector }) => requiredClass(selector) ?? "")));
  }
  const classes = (isPseudo(node) ? node.parent! : node).attributes?.class?.split(/\s+/) ?? [];
  return [...new Set(["", ...classes])].flatMap((name) => filed.get(name) ?? []);
}

/** A container query is not judged here: see `candidates`. */
export function conditionsHold(rule: Rule, observation: Observation): boolean {
  return rule.conditions?.every((name) => isContainerQuery(name) || observation.conditions.includes(name)) ?? true;
}

const isContainerQuery = (condition: string) => condition.startsWith("@container");

export function createCascade(observation: Observation, state: string): Cascade {
  // The browser reports which elements are in a forced state. If it reported none, assume that all are.
  const told = observation.nodes.some((node) => node.states?.includes(state));
  return cascadeAssuming(observation, (state === "hover" || state === "focus") && !told ? state : "none");
}

const cascades = new WeakMap<Observation, Partial<Record<Assumed, Cascade>>>();

export function cascadeAssuming(observation: Observation, assumed: Assumed): Cascade {
  const known = cascades.get(observation) ?? {};
  cascades.set(observation, known);
  return (known[assumed] ??= replayCascade(observation, assumed));
}

function replayCascade(observation: Observation, assumed: Assumed): Cascade {
  const layers = [...new Set(observation.sheets.flatMap((sheet) => sheet.layers))];
  const layerRank = (rule: Rule) => (rule.layer === undefined ? layers.length : layers.indexOf(rule.layer));
  const applying = new Map<TreeNode, Map<string, (Applied & { rank: number })[]>>();

  function declarationsOn(node: TreeNode) {
    const rules = observation.sheets
      .flatMap((sheet) =>
        selectorsFor(sheet, node)
          .filter(({ rule, selector }) => conditionsHold(rule, observation) && matches(selector, node, assumed))
          .sort((a, b) => a.order - b.order),
      )
      .sort((a, b) => layerRank(a.rule) - layerRank(b.rule) || specificity(a.selector) - specificity(b.selector));
    const weakestFirst: Applied[] = [
      ...rules.flatMap(({ rule, selector }) =>
        rule.declarations.map((d) => ({ node, declaration: d, rule, selector })),
      ),
      ...inlineDeclarations(node).map((declaration) => ({ node, declaration })),
    ];
    return groupBy(
      weakestFirst.map((applied, at) => ({ ...applied, rank: at + (applied.declaration.important ? 1e9 : 0) })),
      ({ declaration }) => declaration.property,
    );
  }

  const appliedTo = (node: TreeNode) =>
    (applying.has(node) ? applying : applying.set(node, declarationsOn(node))).get(node)!;

  return {
    customProperties: (node) => [...appliedTo(node).keys()].filter((name) => name.startsWith("--")),
    candidates(node, property) {
      const byProperty = appliedTo(node);
      return (
        [...settersOf(property)]
          .flatMap((setter) => byProperty.get(setter) ?? [])
          // Container queries cannot be evaluated here. A declaration under one counts only if the computed value shows
          // that it won.
          .filter(
            ({ rule, declaration }) =>
              !rule?.conditions?.some(isContainerQuery) ||
              list.space(declaration.value).includes(valueOf(node, property)),
          )
          .sort((a, b) => b.rank - a.rank)
      );
    },
  };
}

function inlineDeclarations(node: TreeNode): Declaration[] {
  return list.split(node.attributes?.style ?? "", [";"], false).flatMap((text) => {
    const [, property, value, important] = /^\s*([\w-]+)\s*:\s*([^]*?)\s*(!important)?$/.exec(text) ?? [];
    return property && value ? [{ property, value, important: important ? (true as const) : undefined }] : [];
  });
}
