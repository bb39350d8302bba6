// The local names under which a file imports a CSS module or a wrapped component.
import { posix } from "node:path";
import { declaredBy } from "../migration/reading/names.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { importedName, statementsIn } from "../migration/script.js";
import type { Base } from "./base.js";
import { type CssModule, modulePathOf } from "./css-module.js";
import type { ScriptEdit } from "./script-edit.js";
import { importsIn } from "./syntax.js";
import { leave } from "./unconvertible.js";

export function nameOfModule({ path }: CssModule, edit: ScriptEdit): string {
  const stem = posix.basename(path, ".module.css").replace(/(?:^|\W+)(\w)/g, (_, first: string) => first.toUpperCase());
  const source = edit.sourceOf(path);
  // The name S is reserved for a file's own module. Another module gets it only if the file has none of its own.
  const own = modulePathOf(edit.file);
  const isOwn = path === own || (source.startsWith("./") && !edit.going.some(({ file }) => modulePathOf(file) === own));
  return edit.nameOf(source, "default", [...(isOwn ? ["S"] : []), `${stem}S`]);
}

/** The wrapped component, as the file of the use can name it. */
export function nameOfBase(base: Base, edit: ScriptEdit, tree: SourceTree): string {
  if (base.tag !== undefined) return base.tag;
  if (base.file === edit.file) return base.code;
  const [root, ...members] = base.code.split(".") as [string, ...string[]];
  const script = tree.scriptAt(base.file)!;
  const declaration = importsIn(script).find(({ specifiers }) => specifiers.some(({ local }) => local.name === root));
  const isExport = statementsIn(script).some(
    (one) => one.type === "ExportNamedDeclaration" && declaredBy(one).some(({ name }) => name === root),
  );
  if (!declaration && !isExport) leave(`wraps ${root}, which its file does not export`);
  const imported = declaration ? importedName(declaration.specifiers.find(({ local }) => local.name === root)!) : root;
  const written = declaration?.source.value;
  const path = written === undefined ? base.file : tree.resolve(base.file, written);
  if (path === edit.file || imported === "*") leave(`wraps ${root}, which ${edit.file} cannot import`);
  const source = path ? edit.sourceOf(path, written) : written!;
  return [
    edit.nameOf(source, imported, [...(/^[A-Z]/.test(imported) ? [imported] : []), root, `Base${root}`]),
    ...members,
  ].join(".");
}
