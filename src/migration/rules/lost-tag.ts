import { groupAlike } from "../../common/grouping.js";
import type { Finding } from "../../model/report.js";
import type { Succession } from "../ledger/successions.js";

/** Tags that have a default style and no meaning. Losing one is harmless if the component set that style itself. */
const STYLE_OF_TAG: Record<string, string> = { span: "display", b: "font-weight", i: "font-style" };

/** `Box`, `Flex` and similar components render a `div` unless they are given `component`. */
export function lostTags(successions: readonly Succession[]): Finding[] {
  const findings = successions.flatMap(({ before, after, twins }): Finding[] => {
    const { tag = "div", declarations } = before;
    const mayHaveTag = [after, ...twins].some((one) => one?.tag === undefined || one.tag === tag);
    if (tag === "div" || !after || mayHaveTag || !/^(div|span|p)$/.test(after.tag!)) return [];
    if (declarations.some(({ property }) => property === STYLE_OF_TAG[tag])) return [];
    const fix = after.mantine ? `Add component="${tag}".` : `Keep the <${tag}>.`;
    const message = `${before.styled[0]!.name} was a <${tag}>, and this is a <${after.tag}>. ${fix}`;
    return [{ rule: "lost-tag", message, ...after.place, advice: tag === "span" }];
  });
  return groupAlike(findings, ({ file, line }) => [file, line]).map(([first]) => first);
}
