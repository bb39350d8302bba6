// Splits the change into the targets that the search looks for, one for each component.
import { posix } from "node:path";
import { componentOfFile } from "../common/component-name.js";
import { STORIES } from "../common/file-kinds.js";
import { groupAlike } from "../common/grouping.js";
import { isAccountedFor } from "../model/account.js";
import type { FileChange } from "../model/file-change.js";
import type { AccountEntry } from "../model/report.js";
import type { Side } from "../model/sides.js";
import type { Part } from "../verdict/account/parts.js";

export interface Target {
  file: string;
  /** A component, a class of a stylesheet, or else the name of what was edited. */
  name: string;
  /** "before" if all of it was deleted. */
  side: Side;
  parts: Part[];
  /** The indexes of its parts in the account. */
  positions: number[];
  /** True if it leaves no trace on a page. A page that renders its nearest importer then counts as showing it. */
  isIndirect: boolean;
}

export const keyOfTarget = ({ file, name }: Pick<Target, "file" | "name">) => `${file}#${name}`;

/** The name that the user is shown. A class such as `root` says less than the name of its stylesheet. */
export function labelOf({ file, name, parts: [part] }: Target): string {
  if (part?.kind !== "declaration" || part.isInScript) return name;
  return /^[A-Z]/.test(componentOfFile(file)) ? componentOfFile(file) : posix.basename(file);
}

export function targetsOf(parts: Part[]): Target[] {
  const nameOf = (part: Part) => (part.kind === "declaration" ? part.owner : part.text);
  return groupAlike(parts, (part) => [part.file, nameOf(part)]).map((own) => ({
    file: own[0].file,
    name: nameOf(own[0]),
    side: own.every(({ side }) => side === "before") ? "before" : "after",
    parts: own,
    positions: own.map((part) => parts.indexOf(part)),
    isIndirect: own.every(({ kind }) => kind === "code" || kind === "asset"),
  }));
}

/**
 * Makes targets of edited stories. They are not part of the app or the account, but a Storybook run should show them.
 */
export function storyTargetsOf(changes: readonly FileChange[]): Target[] {
  return changes
    .filter(({ path, status }) => STORIES.test(path) && status !== "deleted")
    .map(({ path: file }) => {
      const name = posix.basename(file);
      return {
        file,
        name,
        side: "after",
        parts: [{ kind: "code", file, side: "after", line: null, text: name }],
        positions: [],
        isIndirect: true,
      };
    });
}

export function isShownIn(account: AccountEntry[] | undefined, { positions }: Target): boolean {
  return positions.some((at) => account?.[at] && isAccountedFor(account[at]));
}
