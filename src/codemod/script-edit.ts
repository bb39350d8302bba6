// The edits to one script, and the imports that they need.
import { posix } from "node:path";
import type { ImportDeclaration } from "@babel/types";
import MagicString from "magic-string";
import { groupBy } from "../common/grouping.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { importedName, isMantine, type Script } from "../migration/script.js";
import type { Component } from "./inventory.js";
import { importsIn, mentionsOf, startWithComments, textOfNode } from "./syntax.js";

interface Wanted {
  source: string;
  imported: string;
  local: string;
}

export const endOfLineIn = (text: string) => /\r?\n/.exec(text)?.[0] ?? "\n";

export class ScriptEdit {
  readonly text: string;
  readonly script: Script;
  readonly code: MagicString;
  readonly #wanted: Wanted[] = [];
  /** The group of the import that was last added at each position. */
  readonly #lastRankAt = new Map<number, number>();

  constructor(
    readonly file: string,
    private readonly tree: SourceTree,
    /** All the components that the conversion removes. */
    readonly going: Component[],
  ) {
    this.text = tree.read(file)!;
    this.script = tree.scriptAt(file)!;
    this.code = new MagicString(this.text);
  }

  /** How this file would import another of the checkout: as one of its imports does, or by a relative path. */
  sourceOf(path: string, asWrittenElsewhere?: string): string {
    const relative = posix.relative(posix.dirname(this.file), path).replace(/(\/index)?\.[jt]sx?$/, "");
    const alias = path
      .split("/")
      .map((_, at, parts) =>
        parts
          .slice(at)
          .join("/")
          .replace(/(\/index)?\.[jt]sx?$/, ""),
      )
      .findLast((tail) => this.#usesAlias(tail) && this.tree.resolve(this.file, tail) === path);
    const isFar = relative.startsWith("../../");
    if (asWrittenElsewhere && !asWrittenElsewhere.startsWith(".")) return asWrittenElsewhere;
    return isFar && alias ? alias : relative.startsWith(".") ? relative : `./${relative}`;
  }

  /** The local name of an import, which is added if the file lacks it. @param names To choose from, the best first. */
  nameOf(source: string, imported: string, names: string[]): string {
    const existing = this.#importsFrom(source, true)
      .flatMap(({ specifiers }) => specifiers)
      .find((one) => importedName(one) === imported && !("importKind" in one && one.importKind === "type"));
    const wanted = this.#wanted.find((one) => one.source === source && one.imported === imported);
    if (existing ?? wanted) return existing?.local.name ?? wanted!.local;
    const isFree = (name: string) =>
      (mentionsOf(this.script, name).length === 0 || this.#isGivenUp(name)) &&
      !this.#wanted.some(({ local }) => local === name);
    let local = names.find(isFree);
    for (let count = 2; !local; count++) local = [names.at(-1)! + count].find(isFree);
    this.#wanted.push({ source, imported, local });
    return local;
  }

  finish(): string {
    const bySource = [...groupBy(this.#wanted, ({ source }) => source)].sort(([a], [b]) => compareSources(a, b));
    for (const [source, wanted] of bySource) {
      const named = wanted
        .filter(({ imported }) => imported !== "default")
        .sort((a, b) => (a.imported < b.imported ? -1 : 1));
      const into = this.#importsFrom(source, false).find(({ specifiers }) =>
        specifiers.some(({ type }) => type === "ImportSpecifier"),
      );
      if (into) for (const one of named) this.#addSpecifier(into, one);
      const parts = [
        ...wanted.filter(({ imported }) => imported === "default").map(({ local }) => local),
        ...(named.length > 0 && !into ? [`{ ${named.map(specifierOf).join(", ")} }`] : []),
      ];
      if (parts.length > 0) this.#addImport(source, parts.join(", "));
    }
    return this.code.toString();
  }

  #isGivenUp(name: string): boolean {
    return this.going.some(
      (one) =>
        one.name === name &&
        importsIn(this.script).some(
          ({ source, specifiers }) =>
            this.tree.resolve(this.file, source.value) === one.file &&
            specifiers.some((specifier) => importedName(specifier) === name && specifier.local.name === name),
        ),
    );
  }

  #usesAlias(source: string): boolean {
    return importsIn(this.script).some((one) => one.source.value.startsWith(`${source.split("/")[0]}/`));
  }

  #importsFrom(source: string, takesAnyMantine: boolean): ImportDeclaration[] {
    const [path, isUi] = [this.tree.resolve(this.file, source), takesAnyMantine && isMantine({ source })];
    return importsIn(this.script).filter(
      ({ source: { value }, importKind }) =>
        importKind !== "type" &&
        (value === source ||
          (isUi && isMantine({ source: value })) ||
          (path !== undefined && this.tree.resolve(this.file, value) === path)),
    );
  }

  #addSpecifier({ specifiers }: ImportDeclaration, wanted: Wanted): void {
    const named = specifiers.filter(({ type }) => type === "ImportSpecifier");
    const next = named.find((one) => importedName(one) > wanted.imported);
    if (next) this.code.appendLeft(next.start!, `${specifierOf(wanted)}, `);
    else this.code.appendLeft(named.at(-1)!.end!, `, ${specifierOf(wanted)}`);
  }

  /** In order within its group, and apart from the other groups if the file keeps them apart. */
  #addImport(source: string, clause: string): void {
    const imports = importsIn(this.script).filter(({ specifiers }) => specifiers.length > 0);
    const eol = endOfLineIn(this.text);
    const sample = imports[0] ? textOfNode(this.text, imports[0]) : '"";';
    const quote = sample.includes("'") ? "'" : '"';
    const line = `import ${clause} from ${quote}${source}${quote}${sample.endsWith(";") ? ";" : ""}`;
    const rank = rankOf(source);
    const standsApart = (one: ImportDeclaration, at: number) =>
      at === 0 ||
      rankOf(one.source.value) === rankOf(imports[at - 1]!.source.value) ||
      one.loc!.start.line > imports[at - 1]!.loc!.end.line + 1;
    const gapTo = (other: number) => (other !== rank && imports.every(standsApart) ? eol + eol : eol);
    const previous = imports.findLast((one) => compareSources(one.source.value, source) <= 0);
    const next = imports[previous ? imports.indexOf(previous) + 1 : 0];
    if (next && (!previous || (rankOf(next.source.value) === rank && rankOf(previous.source.value) !== rank))) {
      this.code.appendLeft(
        previous ? startWithComments(this.text, this.script, next) : startOfDirective(this.text, next),
        line + gapTo(rankOf(next.source.value)),
      );
    } else {
      const end = previous!.end! + /^([ \t]*\/\/.*)?/.exec(this.text.slice(previous!.end!))![0].length;
      this.code.appendLeft(end, gapTo(this.#lastRankAt.get(end) ?? rankOf(previous!.source.value)) + line);
      this.#lastRankAt.set(end, rank);
    }
  }
}

/**
 * A comment above the first import is the file's heading and stays on top, unless it is a directive for the next line.
 */
function startOfDirective(text: string, { start }: ImportDeclaration): number {
  return start! - (/.*-next-line.*\r?\n$/.exec(text.slice(0, start!))?.[0].length ?? 0);
}

const specifierOf = ({ imported, local }: Wanted) => (imported === local ? local : `${imported} as ${local}`);

/** Packages, the app's aliases, parents, and then siblings. */
function rankOf(source: string): number {
  if (source.startsWith(".")) return source.startsWith("..") ? 2 : 3;
  return /^(metabase|embedding-sdk|__support__|cljs\/|[@~#]\/)/.test(source) ? 1 : 0;
}

/** Segment by segment, as eslint's import/order does. */
function compareSources(a: string, b: string): number {
  const [left, right] = [a, b].map((source) => source.replaceAll("/", "\0")) as [string, string];
  return rankOf(a) - rankOf(b) || Number(left > right) - Number(left < right);
}
