import { octalEscaped, shownPath } from "./paths.js";

/**
 * Formats git commands as one indented line that the user can paste from any folder. Each runs only if the one before
 * succeeded.
 */
export function gitCommandLine(root: string, ...commands: string[][]): string {
  return `\n  ${commands.map((args) => ["git", "-C", root, ...args].map(quoted).join(" ")).join(" && ")}`;
}

function quoted(word: string): string {
  if (/^[\w./:@+-][\w./:@+=-]*$/.test(word)) return word;
  if (shownPath(word) !== word || word.includes("\t")) return `$'${octalEscaped(word)}'`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}
