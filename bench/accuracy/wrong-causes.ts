import type { Slip } from "../../demo/changes/slips.js";
import type { Cause, Report } from "../../src/model/report.js";
import { shotName } from "../support/check.js";

/** Each changed shot, of those `expected`, must give the slip as its first cause. */
export function wrongCauses(
  { comparisons }: Report,
  expected: string[],
  { property, file }: Slip["expected"],
): string[] {
  const changed = comparisons.filter((shot) => shot.status === "changed" && expected.includes(shotName(shot)));
  if (changed.length === 0) return ["no expected shot changed"];
  return changed
    .filter(
      ({ causes: [first] }) => !(first?.property && areKin(first.property, property) && first.source?.file === file),
    )
    .map((shot) => `${shotName(shot)} blames ${describe(shot.causes[0])}`);
}

function describe(cause: Cause | undefined): string {
  if (!cause) return "nothing";
  const place = cause.source ? `${cause.source.file}:${cause.source.line}` : "no file";
  return `${cause.property ?? cause.kind} of ${cause.element} (${cause.before} to ${cause.after}) in ${place}`;
}

/** Equal, or a shorthand and its longhand. The product's own table is not used, since it is what is being judged. */
function areKin(one: string, other: string): boolean {
  const wordsOf = (property: string) => property.replace(/^(row|column)-gap$/, "gap-$1").split("-");
  const covers = (short: string[], long: string[]) =>
    short[0] === long[0] &&
    short.every((word) => long.includes(word)) &&
    short.includes("radius") === long.includes("radius");
  return covers(wordsOf(one), wordsOf(other)) || covers(wordsOf(other), wordsOf(one));
}
