// Where no source map leads to a declaration, the change's own diff may.
import { MARKUP, SCRIPT, STYLESHEET } from "../../common/file-kinds.js";
import type { Declaration } from "../observation.js";
import { declarationPattern } from "../record/declaration-line.js";
import { editedFile } from "./edits.js";
import type { Place, SideContext } from "./jsx-location.js";

export const squeezed = (text: string) => text.replace(/[\s"'`]/g, "").toLowerCase();

/** The one edited line that writes out this declaration, or else the one that computes a value for its property. */
export function locateInDiff({ property, value }: Declaration, { changes, side }: SideContext): Place | undefined {
  const pattern = declarationPattern(property);
  const candidates = changes
    .filter(({ path }) => SCRIPT.test(path) || STYLESHEET.test(path) || MARKUP.test(path))
    .flatMap(({ path: file }) => {
      const { lines, isEdited } = editedFile(changes, file, side)!;
      return lines.flatMap((text, at) => {
        const found = isEdited(at + 1) && pattern.exec(text);
        return found ? { file, line: at + 1, written: squeezed(text.slice(found.index + found[0].length)) } : [];
      });
    });
  const wanted = squeezed(value);
  const literal = candidates.filter(
    ({ written }) => written.startsWith(wanted) && /^($|[;,}!])/.test(written.slice(wanted.length)),
  );
  const [only, ...others] = literal.length > 0 ? literal : candidates.filter(({ written }) => written.includes("${"));
  return only && others.length === 0 ? { file: only.file, line: only.line, edited: true, constant: true } : undefined;
}
