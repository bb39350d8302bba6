// Reads the report on a conversion, to tell which components were shown and which of them changed a pixel.
import { distinct } from "../common/grouping.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { parseScript, type Script } from "../migration/script.js";
import { parseSheet } from "../migration/sheet.js";
import { isAccountedFor } from "../model/account.js";
import type { Cause, Comparison, Report } from "../model/report.js";
import type { Component, Use } from "./inventory.js";
import type { Plan } from "./plan.js";

interface Place {
  file: string;
  line: number | null;
  side?: "before" | undefined;
}

const elementsOf = (script: Script | undefined) => script?.nodes.filter((node) => node.type === "JSXElement") ?? [];

/** The converted components that a line belongs to: by their definition, a use, or a rule of theirs. */
function componentsAt({ file, line, side }: Place, { converted, texts }: Plan, tree: SourceTree): Component[] {
  const covers = ({ loc }: { loc?: { start: { line: number }; end: { line: number } } | null }) =>
    line !== null && loc!.start.line <= line && line <= loc!.end.line;
  const all = [...converted];
  const text = side === "before" ? undefined : texts.get(file);
  if (text && file.endsWith(".css")) {
    const rule = parseSheet(text)?.rules.find(({ node, parent }) => !parent && covers({ loc: node.source as never }));
    const names = rule?.selectors[0]?.compounds[0]?.classes ?? [];
    return all.flatMap(([component, { classes }]) =>
      classes.some(({ module, name }) => module.path === file && names.includes(name)) ? component : [],
    );
  }
  // A conversion adds and removes no element, so each keeps its place in the order.
  const [before, shown] = [
    elementsOf(tree.scriptAt(file)),
    elementsOf(text ? parseScript(text, file) : tree.scriptAt(file)),
  ];
  const elements: unknown[] = before.filter(
    (_, at) => shown.length === before.length && covers(shown[at]!.openingElement),
  );
  return all.flatMap(([component, { layers }]) => {
    const isDefinition = !text && layers.some((layer) => layer.file === file && covers(layer.statement));
    return isDefinition || component.uses.some(({ element }) => elements.includes(element)) ? component : [];
  });
}

/** Finds the components whose deleted declarations were in force in some shot. */
export function seenIn({ account = [] }: Report, plan: Plan, tree: SourceTree): Set<Component> {
  const places = account.filter(
    (part) => part.side === "before" && part.kind === "declaration" && isAccountedFor(part),
  );
  const owners = [...plan.converted.keys()].filter(({ file, statement: { loc } }) =>
    places.some(({ file: own, line }) => own === file && line! >= loc!.start.line && line! <= loc!.end.line),
  );
  const byNewCode = account
    .filter((part) => part.side === undefined && part.kind === "declaration" && isAccountedFor(part))
    .map((part) => componentsAt(part, plan, tree));
  // A rule that several components share does not show which of them was rendered.
  const shown = [...owners, ...byNewCode.filter((found) => found.length === 1).flat()];
  // Another component may have an equal declaration. So a file that uses this component must have been rendered too.
  const mayBeRendered = ({ file }: Use) =>
    account.some((part) => part.file === file && part.side === undefined && part.status !== "unseen");
  return new Set(shown.filter(({ uses }) => uses.length === 0 || uses.some(mayBeRendered)));
}

/**
 * Finds the components that changed pixels, each with a description. If no cause names one, every component on the page
 * is a suspect.
 */
export function suspectsIn(report: Report, plan: Plan, tree: SourceTree): Map<Component, string> {
  const suspects = new Map<Component, string>();
  const seen = [...seenIn(report, plan, tree)];
  const changed = report.comparisons.filter(({ status }) => status === "changed");
  const blamedBy = ({ source, component }: Cause) => {
    const found = source ? componentsAt(source, plan, tree) : [];
    const candidates = found.length > 0 ? found : seen.filter(({ name }) => name === component);
    return candidates.length > 1 && candidates.some((one) => seen.includes(one))
      ? candidates.filter((one) => seen.includes(one))
      : candidates;
  };
  const add = (components: Component[], what: string, { page, theme, viewport, state }: Comparison) => {
    for (const one of components.filter((component) => !suspects.has(component)))
      suspects.set(
        one,
        `${what} on ${page} (${distinct([theme, viewport, state.replace("default", theme)]).join(", ")})`,
      );
  };
  for (const shot of changed) {
    for (const cause of shot.causes) {
      const what = cause.property
        ? `changed ${cause.property} from ${cause.before} to ${cause.after}`
        : `changed ${cause.element}`;
      add(blamedBy(cause), what, shot);
    }
  }
  // Suspect a whole page only if no cause named a component. Fixing the named ones may fix the other shots too.
  for (const shot of suspects.size === 0 ? changed : []) {
    const near = shot.causes.flatMap(({ component, element }) => `${component} ${element}`.match(/\b[A-Z]\w+/g) ?? []);
    const named = seen.filter(
      ({ name, uses }) =>
        near.includes(name) || uses.some(({ file }) => near.some((word) => file.includes(`/${word}.`))),
    );
    add(
      [named, seen, [...plan.converted.keys()]].find((some) => some.length > 0)!,
      `may have changed ${shot.changedPixels} pixels`,
      shot,
    );
  }
  return suspects;
}

/** Finds the components with a new rule that no shot showed, such as a variant's, each with that rule's declarations. */
export function unseenRulesIn({ account = [] }: Report, plan: Plan, tree: SourceTree): Map<Component, string[]> {
  const unseen = new Map<Component, string[]>();
  for (const part of account) {
    if (part.side !== undefined || part.kind !== "declaration" || part.status !== "unseen") continue;
    for (const component of componentsAt(part, plan, tree))
      unseen.set(component, [...(unseen.get(component) ?? []), part.text]);
  }
  return unseen;
}
