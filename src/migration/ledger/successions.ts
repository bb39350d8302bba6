// Pairs each use of a styled component with the element that took its place.
import { onSides, type Sides } from "../../model/sides.js";
import type { EditedFile } from "../follow-moves.js";
import { declaredBy, moduleScope, originOf, statementsOf } from "../reading/names.js";
import type { SourceTree } from "../reading/source-tree.js";
import { type Styling, stylingOfComponent, stylingOfElement } from "../reading/styling.js";
import type { StyledValue } from "../reading/values.js";
import { pairElements, type Tag } from "./pair-elements.js";

export interface Succession {
  before: Styling;
  /** Undefined for a wrapper that was taken away from around its content. */
  after: Styling | undefined;
  /** New elements that hold the same content, where one element was split into several. */
  twins: Styling[];
  /**
   * The elements around and inside it, to which a declaration may have moved. For a new element, `before` is undefined.
   */
  neighbours: () => { before: Styling | undefined; after: Styling }[];
}

const keyOfStyled = ({ scope, name }: StyledValue) => `${scope.file}#${name}`;

export function successionsIn(files: readonly EditedFile[], trees: Sides<SourceTree>): Succession[] {
  const readable = files.filter(({ path, oldPath }) => trees.after.scriptAt(path) && trees.before.scriptAt(oldPath));
  const uses = readable.flatMap((file) => successionsOfUses(file, trees));
  const used = new Set(uses.flatMap(({ before }) => before.styled.slice(0, 1).map(keyOfStyled)));
  const definitions = readable.flatMap((file) => successionsOfDefinitions(file, trees));
  return [...uses, ...definitions.filter(({ before }) => !used.has(keyOfStyled(before.styled[0]!)))].filter(
    ({ before }) => before.styled.length > 0,
  );
}

function successionsOfUses({ path, oldPath }: EditedFile, trees: Sides<SourceTree>): Succession[] {
  if (!/styled/i.test(trees.before.read(oldPath)!)) return [];
  const files = { before: oldPath, after: path };
  const read = onSides((side) => (tag: Tag) => stylingOfElement(tag.node, trees[side], files[side]));
  return pairElements(trees, files).before.flatMap((tag): Succession[] => {
    const before = /^[A-Z]/.test(tag.name) ? read.before(tag) : undefined;
    const survivors = tag.children.flatMap(({ partner }) => partner ?? []);
    // An element that was removed with all its content was deleted, not migrated.
    if (!before?.styled.length || (!tag.partner && survivors.length === 0)) return [];
    const near = [tag.parent?.partner, tag.partner?.parent, ...survivors, ...(tag.partner?.children ?? [])];
    const neighbours = () =>
      [...new Set(near)].flatMap((one) =>
        one ? { before: one.partner && read.before(one.partner), after: read.after(one) } : [],
      );
    const twins = tag.partner ? twinsOf(tag.partner).map(read.after) : [];
    return [{ before, after: tag.partner && read.after(tag.partner), twins, neighbours }];
  });
}

function twinsOf(tag: Tag): Tag[] {
  const follow = (from: Tag, next: (one: Tag) => Tag | undefined): Tag[] => {
    const one = next(from);
    return one && !one.partner && one.content === tag.content ? [one, ...follow(one, next)] : [];
  };
  return [...follow(tag, ({ parent }) => parent), ...follow(tag, ({ children }) => children[0])];
}

/**
 * Pairs the definitions of a component that kept its name. The files that use it did not change, so they give no pairs.
 */
function successionsOfDefinitions({ path, oldPath }: EditedFile, trees: Sides<SourceTree>): Succession[] {
  if (!/styled/.test(trees.before.read(oldPath)!)) return [];
  return statementsOf(trees.before, oldPath)
    .filter(({ type }) => type === "ExportNamedDeclaration")
    .flatMap(declaredBy)
    .flatMap(({ name, node }) => {
      const now = /^[A-Z]/.test(name) ? originOf(trees.after, path, name) : undefined;
      const before = now && stylingOfComponent(node, name, moduleScope(trees.before, oldPath));
      if (now?.kind !== "node" || before?.styled[0]?.name !== name) return [];
      return {
        before,
        after: stylingOfComponent(now.node, name, moduleScope(trees.after, now.file)),
        twins: [],
        neighbours: () => [],
      };
    });
}
