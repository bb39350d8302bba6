import { octalEscaped, shownPath } from "./paths.js";

/** Git commands for the user to paste from any folder, on an indented line of their own. Each needs the last to work. */
export function gitCommandLine(root: string, ...commands: string[][]): string {
  return `\n  ${commands.map((args) => ["git", "-C", root, ...args].map(quoted).join(" ")).join(" && ")}`;
}

function quoted(word: string): string {
  if (/^[\w./:@+-][\w./:@+=-]*$/.test(word)) return word;
  if (shownPath(word) !== word || word.includes("\t")) return `$'${octalEscaped(word)}'`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}
