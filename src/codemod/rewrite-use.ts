// Rewrites one JSX element. Its children, its comments and the attributes that stay keep their text.
import { posix } from "node:path";
import type { JSXAttribute } from "@babel/types";
import { declaredBy } from "../migration/reading/names.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { isComputed } from "../migration/reading/values.js";
import { lineOf, uncast } from "../migration/script.js";
import type { Base } from "./base.js";
import type { ClassOfElement } from "./classes.js";
import { conditionAt, givenBy, type GivenProps, runTimeValueAt } from "./conditions.js";
import type { Conventions } from "./conventions.js";
import { type CssModule, modulePathOf } from "./css-module.js";
import type { Use } from "./inventory.js";
import type { Recipe } from "./recipe.js";
import { endOfLineIn, type ScriptEdit } from "./script-edit.js";
import { classNameInSpread } from "./spreads.js";
import type { Choice } from "./style-props.js";
import { attributesOf, importedName, importsIn, statementsIn, textOfNode } from "./syntax.js";
import { leave } from "./unconvertible.js";

interface Rewriting {
  edit: ScriptEdit;
  tree: SourceTree;
  conventions: Conventions;
}

export function rewriteUse(use: Use, recipe: Recipe, classes: ClassOfElement[], rewriting: Rewriting): void {
  const { edit, tree, conventions } = rewriting;
  const { code, text } = edit;
  const { openingElement: opening, closingElement: closing } = use.element;
  const attributes = attributesOf(use.element);
  const where = `${use.file}:${lineOf(opening)}`;
  const given: GivenProps = (name) => {
    const value = givenBy(attributes.get(name), text);
    return /\buse[A-Z]\w*\(|<|\n.*\/\//.test(value.code?.replace(/ <=? /g, "") ?? "")
      ? leave(`gets its prop ${name} from code that cannot be moved, in ${where}`)
      : value;
  };
  const inSpread = classNameInSpread(use, [...recipe.propsRead, ...(recipe.inline.length > 0 ? ["style"] : [])], tree);

  const as = attributes.has("as") ? givenBy(attributes.get("as"), text) : undefined;
  if (as && !(recipe.base.tag && as.code === undefined)) leave(`is rendered as another component in ${where}`);
  const tag = as ? String(as.literal) : recipe.base.tag;
  const host =
    recipe.host && edit.nameOf(conventions.mantineFor(use.file)!, recipe.host, [recipe.host, `Mantine${recipe.host}`]);
  const name = host ?? tag ?? nameOfBase(recipe.base, rewriting);
  for (const node of [opening.name, ...(closing ? [closing.name] : [])]) code.update(node.start!, node.end!, name);

  const added = [
    ...(host && tag !== "div" ? [`component="${tag}"`] : []),
    ...recipe.props.flatMap((choice) => attributeOf(choice.name, codeOfChoice(choice, given, true))),
  ];
  const className = attributes.get("className");
  const ownClass = className?.value ? uncast(className.value) : undefined;
  const parts = classes.flatMap(({ module, name: local, when }) => {
    const condition = conditionAt(when, given);
    return condition === false ? [] : { name: `${nameOfModule(module, edit)}.${local}`, condition };
  });
  const joiner = conventions.classJoiner;
  const isJoined =
    ownClass?.type === "CallExpression" && /^(cx|classNames|clsx)$/.test(textOfNode(text, ownClass.callee));
  const last = [];
  if (parts.length > 0 && isJoined)
    code.appendLeft(ownClass.arguments[0]!.start!, `${argumentsOf(parts).join(", ")}, `);
  else if (parts.length > 0) {
    const others = [...(ownClass ? [textOfNode(text, ownClass)] : []), ...(inSpread ? [inSpread] : [])];
    const all = [
      ...argumentsOf(parts.filter(({ condition }) => condition === true)),
      ...others,
      ...argumentsOf(parts.filter(({ condition }) => condition !== true)),
    ];
    const isSingle = all.length === 1 && parts[0]!.condition === true;
    const plain = [
      ...parts.map(({ name: one, condition }) => (condition === true ? one : `(${condition}) && ${one}`)),
      ...others,
    ];
    const joined = isSingle
      ? all[0]
      : joiner
        ? `${edit.nameOf(joiner, "default", ["cx", "classNames"])}(${all.join(", ")})`
        : `[${plain.join(", ")}].filter(Boolean).join(" ")`;
    if (className) code.update(className.start!, className.end!, `className={${joined}}`);
    else if (inSpread) last.push(`className={${joined}}`);
    else added.splice(host && tag !== "div" ? 1 : 0, 0, `className={${joined}}`);
  }
  added.push(...writeStyle(recipe, attributes.get("style"), given, edit));

  const dropped = [...attributes].filter(
    ([prop]) => prop === "as" || (!/^(key|ref)$/.test(prop) && !recipe.forwards(prop)),
  );
  for (const [, attribute] of dropped) {
    const before = text.slice(0, attribute.start!).trimEnd();
    // What follows must not end up on the line of a comment.
    code.remove(
      /\/\/.*$/.test(before.slice(before.lastIndexOf("\n") + 1).replace(/"[^"]*"/g, ""))
        ? attribute.start!
        : before.length,
      attribute.end!,
    );
  }
  const gap = /^\s*\n([ \t]*)/.exec(text.slice(opening.name.end!, opening.end!));
  const joinedAttributes = (list: string[]) =>
    list.map((one) => (gap ? endOfLineIn(text) + gap[1] : " ") + one).join("");
  const leading = opening.attributes.findIndex(
    (one) => one.type !== "JSXAttribute" || !/^(key|ref|className)$/.test(String(one.name.name)),
  );
  const after =
    opening.attributes.slice(0, leading < 0 ? undefined : leading).at(-1) ?? opening.typeParameters ?? opening.name;
  code.appendLeft(after.end!, joinedAttributes(added));
  if (last.length > 0) code.prependRight(opening.attributes.at(-1)!.end!, joinedAttributes(last));
}

function argumentsOf(parts: { name: string; condition: string | true }[]): string[] {
  const entries = parts.flatMap(({ name, condition }) => (condition === true ? [] : `[${name}]: ${condition}`));
  return [
    ...parts.flatMap(({ name, condition }) => (condition === true ? name : [])),
    ...(entries.length > 0 ? [`{ ${entries.join(", ")} }`] : []),
  ];
}

function attributeOf(name: string, code: string | undefined): string[] {
  return code === undefined ? [] : [/^"[^"\\]*"$/.test(code) ? `${name}=${code}` : `${name}={${code}}`];
}

/** Undefined if no case holds at this use. */
function codeOfChoice({ cases }: Choice, given: GivenProps, takesPixels: boolean): string | undefined {
  let code: string | undefined;
  for (const { when, value } of cases) {
    const condition = conditionAt(when, given);
    if (condition === false) continue;
    const own = isComputed(value)
      ? runTimeValueAt(takesPixels ? value.replace(/(?<=__)px$/, "") : value, given)
      : value;
    if (own !== undefined) code = condition === true ? own : `${condition} ? ${own} : ${code}`;
  }
  return code;
}

/** Gives the attribute to add, if the element has none to put the values into. */
function writeStyle(
  { inline, host, base }: Recipe,
  style: JSXAttribute | undefined,
  given: GivenProps,
  edit: ScriptEdit,
): string[] {
  const entries = inline.flatMap((choice) => {
    const key = choice.name.startsWith("--")
      ? `"${choice.name}"`
      : choice.name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    const value = codeOfChoice(choice, given, false);
    return value === undefined ? [] : `${key}: ${value}`;
  });
  if (entries.length === 0) return [];
  // React's types know no custom properties. Mantine's do.
  const needsCast =
    edit.file.endsWith(".tsx") && !host && !base.mantine && entries.some((entry) => entry.startsWith('"--'));
  const own = style?.value ? uncast(style.value) : undefined;
  const rest =
    own?.type === "ObjectExpression"
      ? own.properties.map((one) => textOfNode(edit.text, one))
      : own
        ? [`...${textOfNode(edit.text, own)}`]
        : [];
  const attribute = `style={{ ${[...entries, ...rest].join(", ")} }${needsCast ? " as React.CSSProperties" : ""}}`;
  if (style) edit.code.update(style.start!, style.end!, attribute);
  return style ? [] : [attribute];
}

function nameOfModule({ path }: CssModule, edit: ScriptEdit): string {
  const stem = posix.basename(path, ".module.css").replace(/(?:^|\W+)(\w)/g, (_, first: string) => first.toUpperCase());
  const source = edit.sourceOf(path);
  // A file's own module is always S, so another one may have that name only if there is no own one.
  const isOwn = path === modulePathOf(edit.file) || (source.startsWith("./") && !edit.hasOwnModule);
  return edit.nameOf(source, "default", [...(isOwn ? ["S"] : []), `${stem}S`]);
}

/** The wrapped component, as the file of the use can name it. */
function nameOfBase(base: Base, { edit, tree }: Rewriting): string {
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
  return [edit.nameOf(source, imported, [root, `Base${root}`]), ...members].join(".");
}
