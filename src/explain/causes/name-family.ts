// Folds the longhands that changed on one element into the line that a developer would write.
import { CORNERS, EDGES } from "../../common/css-words.js";
import { onSides, type Sides } from "../../model/sides.js";
import type { Pair } from "../match/match-nodes.js";
import { edgeOf } from "../properties.js";
import { familyOf, shownValue } from "./style-differences.js";

export interface Named {
  property: string;
  values: Sides<string>;
}

/** Names a change to `longhand`, together with its sibling longhands if they changed too. */
export function nameFamily(pair: Pair, longhand: string): Named {
  const family = familyOf(longhand);
  const differs = (name: string) => shownValue(pair.before, name) !== shownValue(pair.after, name);
  const named = (property: string, names: string[], join = (values: string[]) => values.join(" ").trim()) => ({
    property,
    values: onSides((side) => join(names.map((name) => shownValue(pair[side], name)))),
  });
  const oneOrAll = (property: string, names: string[]) => {
    const [first, ...more] = names.filter(differs);
    return more.length > 0 ? named(property, names, shortest) : named(first!, [first!]);
  };
  const line = (values: string[]) => (values.includes("none") ? "none" : values.join(" "));
  const parts = ["width", "style", "color"];

  switch (family) {
    case "padding":
    case "margin":
      return oneOrAll(
        family,
        EDGES.map((edge) => `${family}-${edge}`),
      );
    case "border-radius":
      return oneOrAll(
        family,
        CORNERS.map((corner) => `border-${corner}-radius`),
      );
    case "gap":
      return oneOrAll(family, ["row-gap", "column-gap"]);
    case "overflow":
      return oneOrAll(family, ["overflow-x", "overflow-y"]);
    case "flex": {
      const names = ["flex-grow", "flex-shrink", "flex-basis"];
      return names.filter(differs).length > 1 ? named(family, names) : named(longhand, [longhand]);
    }
    case "text-decoration": {
      const name = differs("text-decoration-line") ? "text-decoration-line" : longhand;
      return named(name, [name]);
    }
    case "outline": {
      const [first, ...more] = [...parts, "offset"].map((part) => `outline-${part}`).filter(differs);
      return more.length > 0
        ? named(
            family,
            parts.map((part) => `outline-${part}`),
            line,
          )
        : named(first!, [first!]);
    }
    case "border": {
      const edges = EDGES.filter((edge) => parts.some((part) => differs(`border-${edge}-${part}`)));
      const [part, ...moreParts] = parts.filter((one) => edges.some((edge) => differs(`border-${edge}-${one}`)));
      const stem = edges.length === 1 ? `border-${edges[0]}` : "border";
      const edge = edgeOf(longhand);
      if (moreParts.length > 0)
        return named(
          stem,
          parts.map((one) => `border-${edge}-${one}`),
          line,
        );
      return named(`${stem}-${part}`, [`border-${edge}-${part}`]);
    }
    default:
      return named(longhand, [longhand]);
  }
}

/** Shortens two or four values as a CSS shorthand does. */
function shortest(values: string[]): string {
  const kept = [...values];
  while (kept.length > 1 && kept.at(-1) === kept[Math.max(0, kept.length - 3)]) kept.pop();
  return kept.join(" ");
}
