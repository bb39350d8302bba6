// Accounts for each declaration that a change took out of Emotion, with no browser.
import { groupAlike } from "../../common/grouping.js";
import type { Finding } from "../../model/report.js";
import type { Declared } from "../reading/declared.js";
import type { Styling } from "../reading/styling.js";
import { spelledOut } from "../reading/values.js";
import type { Tokens } from "../tokens.js";
import { isInitial, mayBeSame } from "./compare-values.js";
import { type Longhand, longhandsIn, type Loss, lossOf, setsSame } from "./counterpart.js";
import type { CustomMedia } from "./media.js";
import type { Succession } from "./successions.js";

export interface LedgerContext {
  tokens: Tokens;
  customMedia: CustomMedia;
  /** Everything that the changed files now declare. It is searched for a rule that styles other elements. */
  everyNew: () => Declared[];
}

const PLAIN_TAG = /^(div|span|section|header|footer|main|nav|aside|article)$/;

export function droppedDeclarations(successions: readonly Succession[], context: LedgerContext): Finding[] {
  const losses = successions.flatMap((succession) =>
    lossesOf(succession, context).map((loss) => ({
      ...loss,
      place: (succession.after ?? succession.neighbours()[0]!.after).place,
    })),
  );
  // Report a shorthand once, and a component once however often it is used.
  return groupAlike(losses, ({ longhand: { declared } }) => [declared.file, declared.line]).map((group) => {
    const [{ longhand, instead, place }] = group;
    const { declared } = longhand;
    const lost = new Set(group.filter((one) => one.longhand.declared === declared).map((one) => one.longhand.property));
    const part = lost.size < longhandsIn([declared], context.customMedia).length ? ` for ${[...lost].join(", ")}` : "";
    const now = instead && instead.declared.origin !== "emotion" ? instead.declared : undefined;
    const outcome = instead ? ` It is now ${spelledOut(instead.declared.value)}, from ${instead.declared.setBy}.` : "";
    return {
      rule: "dropped-declaration",
      message: `${declared.setBy} had "${declared.property}: ${spelledOut(declared.value)}"${circumstances(declared)}, which has no counterpart${part}.${outcome}`,
      file: (now ?? place).file,
      line: (now ?? place).line,
      advice: false,
      was: { file: declared.file, line: declared.line },
    };
  });
}

function circumstances({ selector, when, media }: Declared): string {
  const states = Object.entries(when).map(
    ([code, holds]) => (holds ? "" : "not ") + code.replace(/^\?|\bprops\./g, ""),
  );
  const under = [
    ...(selector === "&" ? [] : [spelledOut(selector)]),
    ...states,
    ...media.map((query) => `@media ${query}`),
  ];
  return under.length > 0 ? ` under ${under.join(" and ")}` : "";
}

/** Whether the new element has styles that cannot be read, and that the old one did not have. */
function isOutOfSight({ before, after, twins }: Pick<Succession, "before" | "after" | "twins">): boolean {
  return [after, ...twins].some((one) => one?.unread.some((code) => !before.unread.includes(code)));
}

/** The files whose Emotion code the ledger could follow completely, and the files that its styles moved to. */
export function filesRead(successions: readonly Succession[]): string[] {
  const filesOf = ({ before, after }: Succession) => [
    ...before.styled.slice(0, 1).map(({ scope }) => scope.file),
    ...(after ? [after.place, ...after.declarations].map(({ file }) => file) : []),
  ];
  const isRead = (one: Succession) => !isOutOfSight(one) && !one.before.hasUnreadEmotion;
  const unread = new Set(successions.filter((one) => !isRead(one)).flatMap(filesOf));
  return [...new Set(successions.flatMap(filesOf))].filter((file) => !unread.has(file));
}

function lossesOf(succession: Succession, context: LedgerContext): Loss[] {
  const { tokens, customMedia } = context;
  if (isOutOfSight(succession)) return [];
  const longhandsOf = (styling: Styling | undefined) => longhandsIn(styling?.declarations ?? [], customMedia);
  const [before, after] = [longhandsOf(succession.before), longhandsOf(succession.after)];
  const isPlain = !succession.after || PLAIN_TAG.test(succession.after.tag ?? "");
  const matches = (old: Longhand, one: Longhand) =>
    setsSame(old, one) && (old.property !== one.property || mayBeSame(old.property, old.value, one.value, tokens));

  const losses = before.flatMap((old): Loss[] => {
    if (old.declared.origin !== "emotion" || (old.property === "display" && isDisplayOfTag(old, succession))) return [];
    if (/^&(::[\w-]+)?$/.test(old.declared.selector)) return [lossOf(old, before, after, isPlain, tokens) ?? []].flat();
    // Which element such a rule styles is not known, so a counterpart anywhere in the change will do.
    const candidates = [...after, ...longhandsIn(context.everyNew(), customMedia)];
    const isKept = candidates.some((one) => matches(old, one) && (!isOnHover(old) || isOnHover(one)));
    return isKept || isInitial(old.property, old.value, tokens) ? [] : [{ longhand: old, instead: undefined }];
  });
  if (losses.length === 0) return [];

  // A neighbour's declaration counts only if it is new, and does not replace one of the neighbour's own.
  const neighbours = succession.neighbours();
  const gained = neighbours.flatMap((one) => {
    const had = longhandsOf(one.before);
    return longhandsOf(one.after).filter((now) => !had.some((old) => setsSame(old, now)));
  });
  if (
    !succession.after &&
    neighbours.some((one) => one.before && isOutOfSight({ ...one, before: one.before, twins: [] }))
  )
    return [];
  const hasMoved = ({ longhand: old, instead }: Loss) =>
    !instead &&
    gained.some(
      (one) =>
        (matches(old, one) && isOnHover(old) === isOnHover(one) && (!succession.after || MOVABLE.test(old.property))) ||
        (old.property.startsWith("margin-") &&
          one.property.endsWith("-gap") &&
          mayBeSame("gap", old.value, one.value, tokens)),
    );
  const isOnTwin = ({ longhand }: Loss) =>
    succession.twins.some((twin) => !lossOf(longhand, before, longhandsOf(twin), false, tokens));
  return losses.filter((loss) => !hasMoved(loss) && !isOnTwin(loss));
}

/** Properties that have much the same effect if they move to the parent or to the children. */
const MOVABLE = /^(color|font|line-height|text-|letter-spacing|white-space|cursor|margin|padding)/;

const isOnHover = ({ declared }: Longhand) => declared.selector.includes(":hover") || declared.when[":hover"] === true;

/** `display: block` on a `span` that became a `div`. */
function isDisplayOfTag({ value }: Longhand, { after }: Succession): boolean {
  const isSet = after?.declarations.some(({ property }) => property === "display");
  return (
    !isSet &&
    value ===
      (after?.tag === "span" ? "inline" : /^(div|p|h\d|ul|ol|form)$/.test(after?.tag ?? "") ? "block" : undefined)
  );
}
