import type { Instance } from "../causes/style-changes.js";
import { contrastOf } from "../colour.js";
import type { Geometry } from "../causes/geometry.js";
import { isText, lineage, type TreeNode, valueOf } from "../tree.js";

export interface ContrastDrop {
  text: TreeNode;
  before: number;
  after: number;
  least: number;
}

const AFFECTS_CONTRAST = ["color", "background-color", "opacity"];
/** Text that failed AA already is reported only when it keeps less than this share of its contrast. */
const CLEARLY_WORSE = 0.8;

/** The worst fall below WCAG AA among the texts that these instances of one cause affect. */
export function worstContrastDrop(group: readonly Instance[], geometry: Geometry): ContrastDrop | undefined {
  if (!AFFECTS_CONTRAST.includes(group[0]!.property)) return undefined;
  const textsIn = (node: TreeNode): TreeNode[] => (isText(node) ? [node] : node.children.flatMap(textsIn));
  let worst: ContrastDrop | undefined;
  for (const { pair, property, longhands } of group) {
    if (property === "color" && !isText(pair.after)) continue;
    for (const text of textsIn(longhands[0]!.wrapper ?? pair.after)) {
      const texts = geometry.pairOf(text);
      if (!texts || isExempt(texts.after)) continue;
      const [before, after] = [contrastOf(texts.before), contrastOf(texts.after)];
      if (!before || !after || after.ratio >= after.least) continue;
      const worse = before.ratio >= before.least || after.ratio < before.ratio * CLEARLY_WORSE;
      if (worse && after.ratio < (worst?.after ?? Infinity)) {
        worst = { text: texts.after, before: before.ratio, after: after.ratio, least: after.least };
      }
    }
  }
  return worst;
}

/** Rounded down, so that a failing 4.49 does not read as 4.5. */
export function contrastChange({ before, after }: ContrastDrop): string {
  const [from, to] = [before, after].map((ratio) => (Math.floor(ratio * 10 + 1e-6) / 10).toFixed(1));
  return `${from} → ${to}`;
}

/** WCAG leaves out text that is hidden or belongs to a disabled control. */
function isExempt(text: TreeNode): boolean {
  if (!text.shown || text.inSvg || valueOf(text, "visibility") !== "visible") return true;
  return [...lineage(text)].some(
    ({ attributes = {} }) => "disabled" in attributes || attributes["aria-disabled"] === "true",
  );
}
