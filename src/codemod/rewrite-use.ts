// Rewrites one JSX element. Its children, its comments and the attributes that stay keep their text.
import type { JSXAttribute, JSXOpeningElement } from "@babel/types";
import { camelCased } from "../common/css-words.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { isComputed } from "../migration/reading/values.js";
import { lineOf, uncast } from "../migration/script.js";
import type { ClassOfElement } from "./classes.js";
import { conditionAt, givenBy, type GivenProps, runTimeValueAt } from "./conditions.js";
import type { Conventions } from "./conventions.js";
import { nameOfBase, nameOfModule } from "./imported-names.js";
import type { Use } from "./inventory.js";
import type { Recipe } from "./recipe.js";
import { endOfLineIn, type ScriptEdit } from "./script-edit.js";
import { classNameInSpread } from "./spreads.js";
import type { Choice } from "./style-props.js";
import { attributesOf, textOfNode } from "./syntax.js";
import { leave } from "./unconvertible.js";

interface Rewriting {
  edit: ScriptEdit;
  tree: SourceTree;
  conventions: Conventions;
}

/** Code that cannot be moved: a hook call, or code with JSX or a comment in it. */
const IMMOVABLE = /\buse[A-Z]\w*\(|<[\w>]|\n.*\/\//;

export function rewriteUse(use: Use, recipe: Recipe, classes: ClassOfElement[], rewriting: Rewriting): void {
  const { edit, tree, conventions } = rewriting;
  const { openingElement: opening, closingElement: closing } = use.element;
  const attributes = attributesOf(use.element);
  const where = `${use.file}:${lineOf(opening)}`;
  const given: GivenProps = (name) => {
    const value = givenBy(attributes.get(name), edit.text);
    return IMMOVABLE.test(value.code ?? "") ? leave(`gets ${name} from code that cannot be moved, in ${where}`) : value;
  };
  const inSpread = classNameInSpread(use, [...recipe.propsRead, ...(recipe.inline.length > 0 ? ["style"] : [])], tree);

  const as = attributes.has("as") ? given("as") : undefined;
  if (as && !(recipe.base.tag && as.code === undefined)) leave(`is rendered as another component in ${where}`);
  const tag = as ? String(as.literal) : recipe.base.tag;
  const host =
    recipe.host && edit.nameOf(conventions.mantineFor(use.file)!, recipe.host, [recipe.host, `Mantine${recipe.host}`]);
  const name = host ?? tag ?? nameOfBase(recipe.base, edit, tree);
  for (const node of [opening.name, ...(closing ? [closing.name] : [])]) edit.code.update(node.start!, node.end!, name);

  const held = classes.flatMap(({ module, name: local, when }) => {
    const condition = conditionAt(when, given);
    return condition === false ? [] : { name: `${nameOfModule(module, edit)}.${local}`, condition };
  });
  const className = writeClassName(held, attributes.get("className"), inSpread, rewriting);
  const added = [
    ...(host && tag !== "div" ? [`component="${tag}"`] : []),
    ...(inSpread ? [] : className),
    ...recipe.props.flatMap((choice) => attributeOf(choice.name, codeOfChoice(choice, given, true))),
    ...writeStyle(recipe, attributes.get("style"), given, edit),
  ];
  for (const [prop, attribute] of attributes) {
    if (prop === "as" || (!/^(key|ref)$/.test(prop) && !recipe.forwards(prop))) removeAttribute(attribute, edit);
  }
  addAttributes(opening, added, inSpread ? className : [], edit);
}

function removeAttribute({ start, end }: JSXAttribute, { code, text }: ScriptEdit): void {
  const before = text.slice(0, start!).trimEnd();
  // What follows must not end up on the line of a comment.
  const followsComment = before
    .slice(before.lastIndexOf("\n") + 1)
    .replace(/"[^"]*"/g, "")
    .includes("//");
  code.remove(followsComment ? start! : before.length, end!);
}

/** @param last Attributes that must come after any spread, so that they override it. */
function addAttributes(tag: JSXOpeningElement, first: string[], last: string[], { code, text }: ScriptEdit): void {
  const { attributes } = tag;
  const indent = /\n([ \t]*)$/.exec(text.slice(tag.name.end!, attributes[0]?.start ?? 0))?.[1];
  const joined = (list: string[]) =>
    list.map((one) => (indent === undefined ? " " : endOfLineIn(text) + indent) + one).join("");
  const firstOther = attributes.findIndex(
    (one) => one.type !== "JSXAttribute" || !/^(key|ref|className)$/.test(String(one.name.name)),
  );
  const { end } = attributes.slice(0, firstOther < 0 ? undefined : firstOther).at(-1) ?? tag.typeParameters ?? tag.name;
  // Insert after a trailing comment, so that the comment stays on its line.
  code.appendLeft(end! + (/^[ \t]*\/\/.*/.exec(text.slice(end!))?.[0].length ?? 0), joined(first));
  if (last.length > 0) code.prependRight(attributes.at(-1)!.end!, joined(last));
}

interface HeldClass {
  name: string;
  condition: string | true;
}

/** Adds the classes to the element's `className`. If it has none, returns a new attribute instead. */
function writeClassName(
  classes: HeldClass[],
  attribute: JSXAttribute | undefined,
  inSpread: string | undefined,
  { edit, conventions }: Rewriting,
): string[] {
  if (classes.length === 0) return [];
  const own = attribute?.value ? uncast(attribute.value) : undefined;
  const [always, sometimes] = [true, false].map((wanted) =>
    classes.filter(({ condition }) => (condition === true) === wanted),
  ) as [HeldClass[], HeldClass[]];
  const names = always.map(({ name }) => name);
  const entries = sometimes.map(({ name, condition }) => `[${name}]: ${condition}`);
  const variants = entries.length > 0 ? [`{ ${entries.join(", ")} }`] : [];
  if (
    own?.type === "CallExpression" &&
    /^(cx|classNames|clsx)$/.test(textOfNode(edit.text, own.callee)) &&
    own.arguments[0]
  ) {
    const last = own.arguments.at(-1)!;
    const lastEntry = last.type === "ObjectExpression" ? last.properties.at(-1) : undefined;
    edit.code.appendLeft(own.arguments[0].start!, names.map((name) => `${name}, `).join(""));
    edit.code.appendLeft((lastEntry ?? last).end!, (lastEntry ? entries : variants).map((one) => `, ${one}`).join(""));
    return [];
  }

  const fixed = [...names, ...(own ? [textOfNode(edit.text, own)] : []), ...(inSpread ? [inSpread] : [])];
  const joined = () =>
    conventions.classJoiner
      ? `${edit.nameOf(conventions.classJoiner, "default", ["cx", "classNames"])}(${[...fixed, ...variants].join(", ")})`
      : `[${[...fixed, ...sometimes.map(({ name, condition }) => `(${condition}) && ${name}`)].join(", ")}].filter(Boolean).join(" ")`;
  return replaceOrAdd(
    attribute,
    `className={${fixed.length === 1 && sometimes.length === 0 ? fixed[0] : joined()}}`,
    edit,
  );
}

function replaceOrAdd(attribute: JSXAttribute | undefined, text: string, { code }: ScriptEdit): string[] {
  if (attribute) code.update(attribute.start!, attribute.end!, text);
  return attribute ? [] : [text];
}

function attributeOf(name: string, code: string | undefined): string[] {
  return code === undefined ? [] : [/^"[^"\\]*"$/.test(code) ? `${name}=${code}` : `${name}={${code}}`];
}

/** Returns undefined if no case holds at this use. */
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

/** Adds the values to the element's `style`. If it has none, returns a new attribute instead. */
function writeStyle(
  { inline, host, base }: Recipe,
  style: JSXAttribute | undefined,
  given: GivenProps,
  edit: ScriptEdit,
): string[] {
  const entries = inline.flatMap((choice) => {
    const key = choice.name.startsWith("--") ? `"${choice.name}"` : camelCased(choice.name);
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
  return replaceOrAdd(style, attribute, edit);
}
