// Looks for what took the place of one Emotion declaration on one element.
import { type Declared, isPseudoClass } from "../reading/declared.js";
import { type Assumptions, joined } from "../reading/values.js";
import type { Tokens } from "../tokens.js";
import { isInitial, mayBeSame } from "./compare-values.js";
import { isShorthandPair, longhandsOf } from "./longhands.js";
import { type CustomMedia, rangeOf, type WidthRange, widthsToTry } from "./media.js";

/** One longhand of a declaration. */
export interface Longhand {
  property: string;
  value: string;
  declared: Declared;
  range: WidthRange;
}

/** A state of the element in which a declaration is in force. */
interface Situation {
  when: Assumptions;
  others: string[];
  width: number;
}

export interface Loss {
  longhand: Longhand;
  /** What is in force instead, if anything is. */
  instead: Longhand | undefined;
}

const STRENGTH: Record<Declared["origin"], number> = {
  default: 0,
  emotion: 1,
  module: 1,
  "responsive prop": 1,
  prop: 2,
  inline: 2,
};

export function longhandsIn(declarations: readonly Declared[], custom: CustomMedia): Longhand[] {
  return declarations.flatMap((declared) => {
    const range = rangeOf(declared.media, custom);
    return longhandsOf(declared.property, declared.value).map(([property, value]) => ({
      property,
      value,
      declared,
      range,
    }));
  });
}

export const setsSame = (a: Longhand, b: Longhand) =>
  a.property === b.property || isShorthandPair(a.property, b.property);

/**
 * Whether a declaration needs a state such as :hover. Unlike a condition in the code, a state is assumed not to hold.
 */
export const needsState = ({ declared, range }: Longhand) =>
  Object.entries(declared.when).some(([code, holds]) => holds && isPseudoClass(code)) || range.others.length > 0;

/**
 * Returns undefined if the new styles give the same value wherever the old declaration was in force.
 * @param isPlain Whether the browser gives the new element no styles of its own.
 */
export function lossOf(
  old: Longhand,
  before: Longhand[],
  after: Longhand[],
  isPlain: boolean,
  tokens: Tokens,
): Loss | undefined {
  const rivalsIn = (all: Longhand[]) =>
    all.filter((one) => one.declared.selector === old.declared.selector && setsSame(one, old));
  const [earlier, later] = [rivalsIn(before), rivalsIn(after)];
  const isSame = (one: Longhand) =>
    one.property !== old.property ||
    // A different value that is still in Emotion is an edit, not a loss in migration.
    (one.declared.origin === "emotion" && !earlier.some((other) => isCarriedOver(other, one))) ||
    mayBeSame(old.property, old.value, one.value, tokens);

  for (const width of widthsToTry([...earlier, ...later].map(({ range }) => range))) {
    const situation = { when: old.declared.when, others: old.range.others, width };
    if (!possibleWinners(earlier, situation).includes(old)) continue;
    const winners = possibleWinners(later, situation);
    // Skip a style prop that overrides the right rule, because another finding reports that.
    const beaten = later.filter((one) => applies(one, situation) && (needsState(one) || one.declared.media.length > 0));
    if (winners.some(isSame) || (winners[0] && STRENGTH[winners[0].declared.origin] > 1 && beaten.some(isSame)))
      continue;
    const instead = winners.find((one) => applies(one, situation) === "always");
    if (!instead && (isPlain || old.declared.selector !== "&") && isInitial(old.property, old.value, tokens)) continue;
    return { longhand: old, instead };
  }
  return undefined;
}

function isCarriedOver(old: Longhand, now: Longhand): boolean {
  return (
    old.value === now.value &&
    JSON.stringify([old.declared.when, old.range]) === JSON.stringify([now.declared.when, now.range])
  );
}

/** The strongest declaration that is sure to apply, and all stronger ones that might apply. */
function possibleWinners(rivals: Longhand[], situation: Situation): Longhand[] {
  // A class that is written twice, as in `.a.a`, is more specific too.
  const rank = (one: Longhand) =>
    100 * Number(one.declared.isImportant) +
    10 * STRENGTH[one.declared.origin] +
    Object.keys(one.declared.when).filter((code) => isPseudoClass(code) || one.declared.origin === "module").length +
    Number(/(\.[\w-]+)\1(?![\w-])/.test(one.declared.setBy));
  const applying = rivals.filter((one) => applies(one, situation));
  const strongestFirst = applying.toReversed().sort((a, b) => rank(b) - rank(a));
  const sure = strongestFirst.find((one) => applies(one, situation) === "always");
  // A module and Emotion tie, because the source does not tell which comes later in the page.
  const ties = (one: Longhand) =>
    one.declared.origin !== sure?.declared.origin &&
    STRENGTH[one.declared.origin] === 1 &&
    STRENGTH[sure!.declared.origin] === 1;
  return strongestFirst.filter((one, at) => !sure || at <= strongestFirst.indexOf(sure) || ties(one));
}

function applies({ declared, range }: Longhand, { when, others, width }: Situation): "always" | "maybe" | undefined {
  const open = Object.entries(declared.when).filter(([code]) => !(code in when));
  const isRuledOut =
    !joined(when, declared.when) ||
    open.some(([code, holds]) => holds && isPseudoClass(code)) ||
    range.others.some((term) => !others.includes(term)) ||
    width < range.least ||
    width > range.most;
  if (isRuledOut) return undefined;
  return range.isUnknown || open.some(([code]) => !isPseudoClass(code)) ? "maybe" : "always";
}
