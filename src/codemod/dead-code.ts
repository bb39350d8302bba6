// Removes what a conversion has left unused: definitions, their types and constants, imports, and emptied files.
import type { Node, Statement } from "@babel/types";
import MagicString from "magic-string";
import { distinct } from "../common/grouping.js";
import { declaredBy } from "../migration/reading/names.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { holds, importedName, parseScript, type Script, statementsIn } from "../migration/script.js";
import type { Component, Neighbours } from "./inventory.js";
import { importsIn, mentionsOf, startWithComments } from "./syntax.js";

/** The new text of each file that changes, or null if it goes. */
export type Texts = Map<string, string | null>;

/**
 * Code that was already unused is left alone. An export is removed only from a file of styles, and only if it had
 * importers before.
 */
export function removeDeadCode(
  texts: Texts,
  converted: Component[],
  styleFiles: string[],
  tree: SourceTree,
  neighbours: Neighbours,
): void {
  const parsed = new Map<string, { text: string; script: Script }>();
  const now = (file: string) => {
    const text = texts.has(file) ? texts.get(file) : tree.read(file);
    if (!text || !texts.has(file)) return text ? tree.scriptAt(file) : undefined;
    if (parsed.get(file)?.text !== text) parsed.set(file, { text, script: parseScript(text, file)! });
    return parsed.get(file)!.script;
  };
  const edited = [...texts.keys()];
  const isImported = (file: string, name: string, scriptOf: (file: string) => Script | undefined) =>
    distinct([...neighbours(file), ...edited.filter((other) => texts.get(other)?.includes(name))]).some((other) =>
      scriptOf(other)?.imports.some(({ source, line }) => {
        if (tree.resolve(other, source) !== file) return false;
        const declaration = importsIn(scriptOf(other)!).find((one) => one.loc!.start.line === line);
        return declaration?.specifiers.some((one) => [name, "*"].includes(importedName(one))) ?? true;
      }),
    );

  function sweep(file: string): boolean {
    const [script, original] = [now(file), tree.scriptAt(file)];
    if (!script || !original) return false;
    const text = texts.get(file) ?? tree.read(file)!;
    const isUsed = (name: string, within: Script) => {
      const home = statementsIn(within).find((one) => namesOf(one).includes(name));
      return mentionsOf(within, name).some((node) => !home || !holds(home, node));
    };
    const isDead = (name: string, { type }: Statement) => {
      if (converted.some((one) => one.file === file && one.name === name)) return true;
      if (isUsed(name, script)) return false;
      if (type !== "ExportNamedDeclaration") return isUsed(name, original);
      return (
        styleFiles.includes(file) &&
        !isImported(file, name, now) &&
        (isUsed(name, original) || isImported(file, name, tree.scriptAt))
      );
    };
    const isGone = (specifier: Node, source: string) =>
      specifier.type === "ImportSpecifier" &&
      converted.some((one) => one.name === importedName(specifier) && one.file === tree.resolve(file, source));

    const code = new MagicString(text);
    const dead = statementsIn(script).filter((statement) => {
      if (statement.type !== "ImportDeclaration")
        return namesOf(statement).length > 0 && namesOf(statement).every((name) => isDead(name, statement));
      const { specifiers } = statement;
      const unused = specifiers.filter(
        (one) =>
          one.local.name !== "React" && (isDead(one.local.name, statement) || isGone(one, statement.source.value)),
      );
      if (unused.length === specifiers.length) return unused.length > 0;
      for (const one of unused) removeSpecifier(code, text, one, specifiers, unused);
      return false;
    });
    if (dead.length === 0 && !code.hasChanged()) return false;
    const isEmptied = statementsIn(script).every(
      (one) => dead.includes(one) || (one.type === "ImportDeclaration" && one.specifiers.length > 0),
    );
    if (dead[0]) removeStatements(code, text, script, dead);
    texts.set(file, isEmptied ? null : code.toString());
    return true;
  }

  const files = distinct([
    ...edited,
    ...converted.map(({ file }) => file),
    ...styleFiles,
    ...converted.flatMap(({ file }) => neighbours(file)),
  ]);
  while (files.filter(sweep).length > 0);
}

function namesOf(statement: Statement): string[] {
  if (statement.type === "ImportDeclaration") return statement.specifiers.map(({ local }) => local.name);
  const inner = ("declaration" in statement && statement.declaration) || statement;
  if (statement.type === "ExportDefaultDeclaration") return [];
  if (inner.type === "TSInterfaceDeclaration" || inner.type === "TSTypeAliasDeclaration") return [inner.id.name];
  return inner.type === "VariableDeclaration" && inner.declarations.length > 1
    ? []
    : declaredBy(statement).map(({ name }) => name);
}

function removeSpecifier(code: MagicString, text: string, specifier: Node, all: Node[], unused: Node[]): void {
  const named = all.filter(({ type }) => type === "ImportSpecifier");
  const lastKept = named.findLast((one) => !unused.includes(one));
  if (!named.includes(specifier)) code.remove(specifier.start!, text.indexOf("{", specifier.end!));
  else if (!lastKept) code.remove(all[0]!.end!, text.indexOf("}", named.at(-1)!.end!) + 1);
  else if (specifier.start! > lastKept.start!) code.remove(lastKept.end!, specifier.end!);
  else code.remove(specifier.start!, all[all.indexOf(specifier) + 1]!.start!);
}

/** Removes statements with their comments and lines, and leaves no doubled, leading or trailing blank line. */
function removeStatements(code: MagicString, text: string, script: Script, statements: Statement[]): void {
  const ranges: [number, number][] = [];
  for (const statement of statements) {
    const start = Math.max(startWithComments(text, script, statement), text.startsWith("\uFEFF") ? 1 : 0);
    const end = statement.end! + /^[ \t]*(\/\/.*)?(\r?\n)?/.exec(text.slice(statement.end!))![0].length;
    const last = ranges.at(-1);
    if (last && text.slice(last[1], start).trim() === "") last[1] = end;
    else ranges.push([start, end]);
  }
  for (const [start, end] of ranges) {
    const [before, after] = [text.slice(0, start), text.slice(end)];
    const blankAfter = /^[ \t]*\r?\n/.exec(after)?.[0] ?? "";
    const blankBefore = /(?<=\n)[ \t]*\r?\n$/.exec(before)?.[0] ?? "";
    if (after.trim() === "") code.remove(start - blankBefore.length, text.length);
    else code.remove(start, end + (blankBefore || before.trim() === "" ? blankAfter.length : 0));
    // The blank line between two groups may have been among the removed lines.
    if (before.trim() && after.trim() && !blankBefore && !blankAfter && /\n\s*\n/.test(text.slice(start, end)))
      code.appendLeft(start, /\r?\n/.exec(text)![0]);
  }
}
