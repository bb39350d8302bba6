// Splits a change into parts, each of which a shot either shows or does not.
import { posix } from "node:path";
import { ASSET, MARKUP, NEVER_SERVED, SCRIPT, STYLESHEET } from "../../common/file-kinds.js";
import { groupBy } from "../../common/grouping.js";
import {
  readStylesheet,
  styleBlocksOf,
  type WrittenDeclaration,
  type WrittenStyles,
} from "../../migration/written-styles.js";
import type { FileChange } from "../../model/file-change.js";
import { onSides, otherSide, type Side, SIDES, type Sides } from "../../model/sides.js";
import { readScript, type Unit } from "./script-units.js";

interface Place {
  file: string;
  /** The side that has the part. An altered part belongs to "after". */
  side: Side;
  line: number | null;
  text: string;
}

export interface DeclarationPart extends Place, Pick<WrittenDeclaration, "property" | "value" | "isComputed"> {
  kind: "declaration";
  /** The styled component that it is in, or the class that it styles. */
  owner: string;
  /** If it is alone on its line, a source map that names the line must mean this declaration. */
  isAloneOnLine: boolean;
  /** Whether it is in an Emotion template, and so is served only once it is used. */
  isInScript: boolean;
}

export interface ComponentPart extends Place {
  kind: "component";
  /** It is seen if the page has JSX, or a rule, from any of these lines. */
  ranges: [from: number, to: number][];
  tracedBy: "jsx" | "rules";
  /** If only some tags were edited, the literal classes of each such tag. */
  classes?: string[][];
}

/** "code" is whatever leaves no trace on a page, such as a hook. */
export type Part = DeclarationPart | ComponentPart | (Place & { kind: "asset" | "code" });

export function partsOf(changes: readonly FileChange[]): Part[] {
  return changes.filter(({ path }) => !NEVER_SERVED.test(path)).flatMap(partsOfFile);
}

function partsOfFile(change: FileChange): Part[] {
  const { path: file, status } = change;
  const whole: Place = {
    file,
    side: status === "deleted" ? "before" : "after",
    line: null,
    text: posix.basename(file),
  };
  const untraceable: Part[] = [{ kind: "code", ...whole }];
  if (ASSET.test(file)) return [{ kind: "asset", ...whole }];
  if (![SCRIPT, STYLESHEET, MARKUP].some((kind) => kind.test(file))) return [];
  // Too large to have been read.
  if ((status !== "added" && change.before === null) || (status !== "deleted" && change.after === null))
    return untraceable;

  const texts = onSides((side) => change[side] ?? "");
  if (SCRIPT.test(file)) {
    const { before, after } = onSides((side) => readScript(texts[side], file));
    if (!before || !after) return untraceable;
    const declarations = { before: before.declarations, after: after.declarations };
    return [
      ...declarationParts(file, declarations, true),
      ...unitParts(file, { before: before.units, after: after.units }),
    ];
  }

  const blocks = onSides((side) =>
    MARKUP.test(file) ? styleBlocksOf(texts[side]) : { styles: texts[side], rest: "" },
  );
  const { before, after } = onSides((side) => readStylesheet(blocks[side].styles));
  if (!before || !after) return untraceable;
  const parts = declarationParts(file, { before: before.declarations, after: after.declarations }, false);
  const othersOf = ({ others }: WrittenStyles) => String(others);
  const orderOf = ({ declarations }: WrittenStyles) => String(declarations.map(identityOf));
  const isReordered = parts.length === 0 && orderOf(before) !== orderOf(after);
  const hasOtherEdits = othersOf(before) !== othersOf(after) || blocks.before.rest !== blocks.after.rest || isReordered;
  return hasOtherEdits ? [...parts, ...untraceable] : parts;
}

const slotOf = ({ context, property }: WrittenDeclaration) => `${context} ${property}`;
const identityOf = (one: WrittenDeclaration) => `${slotOf(one)}: ${one.value}`;

/** The items of each side that the other lacks. An old item that a new one replaces is left out. */
function differing<T>(items: Sides<T[]>, identity: (item: T) => string, slot: (item: T) => string): Sides<T[]> {
  const own = onSides((side) => {
    const others = groupBy(items[otherSide(side)], identity);
    return items[side].filter((item) => others.get(identity(item))?.pop() === undefined);
  });
  const replaced = new Set(own.after.map(slot));
  return { after: own.after, before: own.before.filter((item) => !replaced.has(slot(item))) };
}

function ownerOf(context: string, isInScript: boolean): string {
  const [first = "", ...selectors] = context.split(" > ").filter((one) => !one.startsWith("@"));
  return isInScript
    ? first
    : (selectors
        .join(" ")
        .match(/(?<=\.)[a-z_][\w-]*/gi)
        ?.at(-1) ?? selectors.join(" "));
}

function declarationParts(file: string, all: Sides<WrittenDeclaration[]>, isInScript: boolean): Part[] {
  const edited = differing(all, identityOf, slotOf);
  return SIDES.flatMap((side) => {
    const byLine = groupBy(all[side], ({ line }) => line);
    return edited[side].map(({ context, property, value, line, isComputed }): Part => {
      const owner = ownerOf(context, isInScript);
      const [text, isAloneOnLine] = [`${property}: ${value}`, byLine.get(line)?.length === 1];
      return {
        kind: "declaration",
        file,
        side,
        line,
        text,
        owner,
        property,
        value,
        isComputed,
        isAloneOnLine,
        isInScript,
      };
    });
  });
}

function unitParts(file: string, all: Sides<Unit[]>): Part[] {
  const edited = differing(
    all,
    ({ code }) => code,
    ({ name }) => name,
  );
  return SIDES.flatMap((side) =>
    edited[side].flatMap((unit): Part[] => {
      const place = { file, side, line: unit.range[0], text: unit.name };
      const counterpart = all[otherSide(side)].find(({ name }) => name === unit.name);
      // A styled component that came or went is accounted for by its declarations.
      if (unit.tracedBy === "rules" && !counterpart && unit.hasDeclarations) return [];
      if (unit.tracedBy) {
        return [{ kind: "component", ...place, tracedBy: unit.tracedBy, ...editedTags(unit, counterpart) }];
      }
      // An added or removed name has no effect by itself. The edits to its users are parts of their own.
      if (!counterpart && (unit.declaresName || (unit.isExported && side === "before"))) return [];
      // A name that is not exported is seen wherever the components of its file are.
      const users = unit.isExported || !unit.declaresName ? [] : all[side].filter(({ tracedBy }) => tracedBy);
      const tracedBy = users.some((user) => user.tracedBy === "jsx") ? "jsx" : "rules";
      const isAllTraced = all[side].every((one) => one.tracedBy || !one.isExported);
      if (users.length === 0 || !isAllTraced) return [{ kind: "code", ...place }];
      return [{ kind: "component", ...place, tracedBy, ranges: users.map(({ range }) => range) }];
    }),
  );
}

/**
 * Finds the edited tags of a component. It counts as seen only if one of them is, since it may have branches that no
 * page takes.
 */
function editedTags(unit: Unit, old: Unit | undefined): Pick<ComponentPart, "ranges" | "classes"> {
  if (!old || old.logic !== unit.logic) return { ranges: [unit.range] };
  const known = groupBy(old.tags, ({ code }) => code);
  const edited = unit.tags.filter(({ code }) => known.get(code)?.pop() === undefined);
  if (edited.length === 0) return { ranges: [unit.range] };
  return {
    ranges: edited.map(({ range }) => range),
    classes: edited.map(({ classes }) => classes).filter((all) => all.length > 0),
  };
}
