import { posix } from "node:path";
import type { Edit, Violation } from "../rule.js";
import type { Script } from "../script.js";
import { isCssModule } from "../sheet.js";

/** @param added The paths of the files that this change adds. */
export function importAlias({ path, before, after, changed }: Edit<Script>, added: ReadonlySet<string>): Violation[] {
  const { dir, name } = posix.parse(path);
  const modules = after.imports.filter(({ source }) => isCssModule(source));
  const namesake = `./${name === "index" ? posix.basename(dir) : name}.module.css`.toLowerCase();
  const own = modules.find(
    ({ source }) =>
      source.toLowerCase() === namesake ||
      (modules.length === 1 && source.startsWith("./") && added.has(posix.join(dir, source))),
  );
  if (!own?.alias || own.alias === "S" || !changed.has(own.line)) return [];
  // Only the path changed, as when the files were renamed.
  if (before?.imports.some(({ source, alias }) => isCssModule(source) && alias === own.alias)) return [];
  const message = `The component's own CSS module is imported as ${own.alias}. Import it as S.`;
  return [{ rule: "import-alias", line: own.line, message }];
}
