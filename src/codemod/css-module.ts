// One CSS module that the conversion makes or adds to.
import { posix } from "node:path";
import { groupAlike } from "../common/grouping.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import type { Style } from "./styles.js";

/** The module for a script: `Card.module.css` for both `Card.styled.tsx` and `Card.tsx`. */
export function modulePathOf(file: string): string {
  const { dir, name } = posix.parse(file);
  const stem = name.replace(/\.styled$/, "");
  return posix.join(dir, `${(stem === "index" && posix.basename(dir)) || stem}.module.css`);
}

export class CssModule {
  readonly #existing: string | undefined;
  readonly #taken: Set<string>;
  readonly #names = new Map<string, string>();
  readonly #blocks = new Map<string, string>();

  constructor(
    readonly path: string,
    tree: SourceTree,
  ) {
    this.#existing = tree.read(path);
    this.#taken = new Set(this.#existing?.match(/(?<=\.|@keyframes )[\w-]+/g));
  }

  /** The same `owner` always gets the same name, which nothing else in the module has. */
  nameFor(owner: string, subject: string, variant = ""): string {
    const known = this.#names.get(owner + variant);
    if (known) return known;
    // In Card.module.css, CardTitle is `title`.
    const prefix = posix.basename(this.path, ".module.css");
    const short = subject.startsWith(prefix) && /^[A-Z]/.test(subject.slice(prefix.length));
    const stem = ((short ? subject.slice(prefix.length) : subject) + variant)
      .replace(/[^a-z\d]/gi, "")
      .replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (first) => first.toLowerCase());
    let name = stem;
    for (let count = 2; this.#taken.has(name); count++) name = stem + count;
    this.#taken.add(name);
    this.#names.set(owner + variant, name);
    return name;
  }

  /** Only the first block of each owner is kept. */
  add(owner: string, block: string): void {
    if (!this.#blocks.has(owner)) this.#blocks.set(owner, block);
  }

  /** Returns undefined if nothing was added. */
  text(endOfLine: string): string | undefined {
    if (this.#blocks.size === 0) return undefined;
    const own = this.#existing?.match(/\r?\n/)?.[0] ?? endOfLine;
    const gap = this.#existing ? (this.#existing.endsWith("\n") ? "\n" : "\n\n") : "";
    return (this.#existing ?? "") + `${gap}${[...this.#blocks.values()].join("\n\n")}\n`.replaceAll("\n", own);
  }
}

export const commentOf = (said: string) => `/* ${said.replaceAll("*/", "* /")} */`;

/** Neighbours that share a selector and a query share a nested rule. The order stays as it is. */
export function ruleOf(selector: string, styles: Style[]): string {
  const headsOf = ({ media, selector: own }: Style) => [
    ...media.map((query) => `@media ${query}`),
    ...(own === "&" ? [] : [own]),
  ];
  return [`${selector} {`, ...bodyOf(styles.map((style) => ({ style, heads: headsOf(style) }))), "}"].join("\n");
}

function bodyOf(items: { style: Style; heads: string[] }[]): string[] {
  let run = 0;
  const runs = groupAlike(
    items.map((item, at) => ({ ...item, run: item.heads[0] === items[at - 1]?.heads[0] ? run : ++run })),
    (item) => item.run,
  );
  const parts: { heads: string[]; lines: string[] }[] = [];
  for (const group of runs) {
    const [head] = group[0].heads;
    const lines =
      head === undefined
        ? group.flatMap(({ style }) => linesOf(style))
        : bodyOf(group.map(({ style, heads }) => ({ style, heads: heads.slice(1) })));
    const last = parts.at(-1);
    // Reading split a selector list into one style for each selector. Join those again.
    const isTwin =
      head &&
      last?.heads[0] &&
      ![head, last.heads[0]].some((one) => one.startsWith("@")) &&
      last.lines.join() === lines.join();
    if (isTwin) last.heads.push(head);
    else parts.push({ heads: head === undefined ? [] : [head], lines });
  }
  return parts
    .flatMap(({ heads, lines }, at) => [
      ...(at > 0 ? [""] : []),
      ...(heads.length > 0 ? [...`${heads.join(",\n")} {`.split("\n"), ...lines, "}"] : lines),
    ])
    .map((line) => line && `  ${line}`);
}

function linesOf({ property, value, isImportant, comments }: Style): string[] {
  return [...comments.map(commentOf), `${property}: ${value}${isImportant ? " !important" : ""};`];
}
