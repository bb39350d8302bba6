// Evaluates an expression without running it. If it depends on something unknown, both branches are followed.
import type * as t from "@babel/types";
import { keyName, lineOf, uncast } from "../script.js";
import { callHelper, styledBase } from "./helpers.js";
import { importOf, moduleScope, type Origin, originOf } from "./names.js";
import {
  always,
  chain,
  codeOf,
  KEYFRAMES,
  literal,
  marker,
  textOf,
  TooManyOutcomes,
  truthOf,
  unknown,
} from "./values.js";
import type { Entry, Lazy, ObjectValue, Outcome, Scope, Value } from "./values.js";

/** The depth at which to give up on recursive code. */
const DEEPEST = 60;
const ARITHMETIC: Record<string, (a: number, b: number) => number | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
};

let depth = 0;

/** @param name The constant that the expression is assigned to. */
export function evaluate(expression: t.Node, scope: Scope, name = ""): Outcome[] {
  const node = uncast(expression);
  try {
    return (++depth <= DEEPEST && outcomesOf(node, scope, name)) || unreadable(node, scope);
  } catch (error) {
    if (error instanceof TooManyOutcomes) return unreadable(node, scope);
    throw error;
  } finally {
    depth--;
  }
}

/** Marks a value as unreadable. The leading question mark tells it from code that is only names and operators. */
function unreadable(node: t.Node, { tree, file }: Scope): Outcome[] {
  return unknown(`?${tree.read(file)!.slice(node.start!, node.end!).replace(/\s+/g, "")}`);
}

function outcomesOf(node: t.Node, scope: Scope, name: string): Outcome[] | undefined {
  const of = (inner: t.Node) => evaluate(inner, scope);
  switch (node.type) {
    case "StringLiteral":
    case "NumericLiteral":
    case "BooleanLiteral":
      return literal(node.value);
    case "NullLiteral":
      return literal(null);
    case "Identifier":
    case "JSXIdentifier":
      return lookUp(node.name, scope);
    case "TemplateLiteral":
      return node.quasis.reduce((sofar, { value }, at) => {
        const withNext = (text: string) =>
          at < node.expressions.length
            ? chain(of(node.expressions[at]!), (next) => literal(text + textOf(next)))
            : literal(text);
        return chain(sofar, (start) => withNext(textOf(start) + value.cooked));
      }, literal(""));
    case "ConditionalExpression":
      return chain(chain(of(node.test), truthOf), (holds) => of(holds ? node.consequent : node.alternate));
    case "LogicalExpression":
      return chain(of(node.left), (left) => logical(node.operator, left, () => of(node.right)));
    case "UnaryExpression":
      if (node.operator === "!") return chain(chain(of(node.argument), truthOf), (holds) => literal(!holds));
      if (node.operator !== "-") return undefined;
      return chain(of(node.argument), (value) => binary("-", { kind: "literal", literal: 0 }, value));
    case "BinaryExpression":
      return chain(of(node.left), (left) => chain(of(node.right), (right) => binary(node.operator, left, right)));
    case "MemberExpression":
    case "OptionalMemberExpression":
    case "JSXMemberExpression": {
      const { property } = node;
      const keys =
        "computed" in node && node.computed ? of(property) : literal("name" in property ? property.name : "");
      return chain(of(node.object), (object) => chain(keys, (key) => memberOf(object, key, scope)));
    }
    case "ObjectExpression":
      return always(objectOf(node.properties, scope));
    case "ArrayExpression":
      return always({ kind: "list", items: node.elements.flatMap((item) => (item ? () => of(item) : [])) });
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration":
      return always({ kind: "function", node, scope });
    case "JSXElement":
      return always({ kind: "element", node, scope });
    case "TaggedTemplateExpression":
      if (isEmotion(node.tag, scope, "css")) return always({ kind: "block", quasi: node.quasi, scope, name });
      if (name && isEmotion(node.tag, scope, "keyframes")) return unknown(`${KEYFRAMES}${scope.file}#${name}`);
      return styled(node.tag, node.quasi, scope, name);
    case "CallExpression":
      return styled(node.callee, undefined, scope, name) ?? call(node, scope, name);
    default:
      return undefined;
  }
}

function lookUp(name: string, scope: Scope): Outcome[] {
  const local = scope.locals.get(name);
  if (local) return local();
  if (name === "undefined") return literal(undefined);
  const origin = originOf(scope.tree, scope.file, name);
  return origin ? valueFrom(origin, scope) : unknown(name);
}

function valueFrom(origin: Origin, { tree }: Scope): Outcome[] {
  return origin.kind === "node" ? evaluate(origin.node, moduleScope(tree, origin.file), origin.name) : always(origin);
}

function isEmotion(node: t.Node, { tree, file }: Scope, name: string): boolean {
  const origin = node.type === "Identifier" ? originOf(tree, file, node.name) : undefined;
  return origin?.kind === "library" && /^(@emotion\/|styled-components)/.test(origin.source) && origin.name === name;
}

function styled(tag: t.Node, quasi: t.TemplateLiteral | undefined, scope: Scope, name: string): Outcome[] | undefined {
  const base = styledBase(uncast(tag), (node) => isEmotion(node, scope, "default"));
  return base === undefined ? undefined : always({ kind: "styled", base, quasi, scope, name, line: lineOf(tag) });
}

function logical(operator: string, left: Value, right: Lazy): Outcome[] {
  if (operator === "&&") return chain(truthOf(left), (holds) => (holds ? right() : literal(false)));
  if (operator === "||") return chain(truthOf(left), (holds) => (holds ? always(left) : right()));
  if (left.kind === "unknown") return chain(right(), (other) => unknown(`(${left.code}??${codeOf(other)})`));
  return left.kind === "literal" && (left.literal ?? undefined) === undefined ? right() : always(left);
}

function binary(operator: string, left: Value, right: Value): Outcome[] {
  if (operator.startsWith("!=")) {
    return chain(chain(binary(operator.replace("!", "="), left, right), truthOf), (holds) => literal(!holds));
  }
  if (left.kind === "literal" && right.kind === "literal") {
    const [a, b] = [left.literal, right.literal];
    if (operator === "===") return literal(a === b);
    if (operator === "==") return literal((a ?? null) === (b ?? null));
    if (typeof a === "number" && typeof b === "number" && operator in ARITHMETIC) {
      return literal(ARITHMETIC[operator]!(a, b));
    }
  }
  const isText = (value: Value) => value.kind === "literal" && typeof value.literal === "string";
  if (operator === "+" && (isText(left) || isText(right))) return literal(textOf(left) + textOf(right));
  const code = codeOf(left) + operator + codeOf(right);
  return unknown(operator.startsWith("==") ? code : `(${code})`);
}

function memberOf(object: Value, key: Value, scope: Scope): Outcome[] {
  if (key.kind !== "literal") {
    if (object.kind !== "object") return unknown(`?${codeOf(object)}[${codeOf(key)}]`);
    return [...object.entries].flatMap(([name, { read }]) =>
      chain([{ when: { [`${codeOf(key)}===${JSON.stringify(name)}`]: true }, value: name }], read),
    );
  }
  const name = String(key.literal);
  switch (object.kind) {
    case "object":
      return (
        object.entries.get(name)?.read() ??
        object.readOther?.(name) ??
        (object.rest ? unknown(`${object.rest}.${name}`) : literal(undefined))
      );
    case "css-module":
      return literal(marker("class", `${object.file}#${name}`));
    case "library":
      if (object.name === "*") return valueFrom(importOf(scope.tree, scope.file, object.source, name), scope);
      return always({ ...object, name: `${object.name}.${name}` });
    default:
      return unknown(`${object.kind === "unknown" ? "" : "?"}${codeOf(object)}.${name}`);
  }
}

/** An object literal, or the props of an element. */
export function objectOf(members: t.Node[], scope: Scope): ObjectValue {
  const entries = new Map<string, Entry>();
  let rest: string | undefined;
  for (const member of members) {
    const add = (name: string, read: Lazy) => entries.set(name, { read, file: scope.file, line: lineOf(member) });
    if (member.type === "SpreadElement" || member.type === "JSXSpreadAttribute") {
      const [{ value }, ...others] = evaluate(member.argument, scope) as [Outcome, ...Outcome[]];
      const spread = others.length === 0 && value.kind === "object" ? value : undefined;
      spread?.entries.forEach((entry, name) => entries.set(name, entry));
      rest = spread ? (spread.rest ?? rest) : codeOf(value);
    } else if (member.type === "JSXAttribute" && member.name.type === "JSXIdentifier") {
      add(member.name.name, () => (member.value ? evaluate(member.value, scope) : literal(true)));
    } else if (member.type === "ObjectProperty") {
      const keys =
        keyName(member.key, member.computed) ?? evaluate(member.key, scope).map(({ value }) => textOf(value));
      add([keys].flat().join(" "), () => evaluate(member.value, scope));
    }
  }
  return { kind: "object", entries, rest };
}

function call({ callee, arguments: given }: t.CallExpression, scope: Scope, name: string): Outcome[] | undefined {
  const args = given.map((argument) => () => evaluate(argument, scope, name));
  const [{ value: target }, ...others] = evaluate(callee, scope) as [Outcome, ...Outcome[]];
  if (others.length > 0) return undefined;
  if (target.kind === "function") return callFunction(target, args);
  if (target.kind === "library") return callHelper(target, args);
  if (codeOf(target) === "Boolean" && args[0]) return chain(chain(args[0](), truthOf), literal);
  // A component with others attached to it is still that component.
  return codeOf(target) === "Object.assign" ? args[0]?.() : undefined;
}

export function callFunction({ node, scope }: Extract<Value, { kind: "function" }>, args: Lazy[]): Outcome[] {
  const locals = new Map(scope.locals);
  const inner = { ...scope, locals };
  node.params.forEach((param, at) => bind(param, args[at] ?? (() => literal(undefined)), inner, locals));
  if (node.body.type !== "BlockStatement") return evaluate(node.body, inner);
  return run(node.body.body, inner) ?? unreadable(node, scope);
}

/** Binds the names of a destructuring pattern to their values. */
export function bind(pattern: t.Node, read: Lazy, scope: Scope, locals: Map<string, Lazy>): void {
  if (pattern.type === "Identifier") locals.set(pattern.name, read);
  else if (pattern.type === "AssignmentPattern") {
    const isUndefined = (value: Value) =>
      value.kind === "unknown" && value.canBeUndefined
        ? chain(unknown(`${value.code}===undefined`), truthOf)
        : always(value.kind === "literal" && value.literal === undefined);
    const orDefault = (value: Value) =>
      chain(isUndefined(value), (holds) => (holds ? evaluate(pattern.right, scope) : always(value)));
    bind(pattern.left, () => chain(read(), orDefault), scope, locals);
  } else if (pattern.type === "ArrayPattern") {
    for (const item of pattern.elements)
      if (item?.type === "Identifier") locals.set(item.name, () => unknown(item.name));
  } else if (pattern.type === "ObjectPattern") {
    const keyOf = (one: t.Node) => (one.type === "ObjectProperty" ? keyName(one.key, one.computed) : undefined);
    const taken = pattern.properties.map(keyOf);
    const without = (value: Value): Value =>
      value.kind === "object"
        ? { ...value, entries: new Map([...value.entries].filter(([key]) => !taken.includes(key))) }
        : value;
    for (const one of pattern.properties) {
      const part = (value: Value) =>
        one.type === "RestElement"
          ? always(without(value))
          : memberOf(value, { kind: "literal", literal: keyOf(one) }, scope);
      bind(one.type === "RestElement" ? one.argument : one.value, () => chain(read(), part), scope, locals);
    }
  }
}

/** What a function's statements return. Returns undefined if they do more than declare constants, branch and return. */
function run([statement, ...later]: t.Statement[], scope: Scope): Outcome[] | undefined {
  const branch = (test: Outcome[], taken: t.Statement[], otherwise: t.Statement[]) =>
    chain(chain(test, truthOf), (holds) => run(holds ? taken : otherwise, scope) ?? unreadable(statement!, scope));
  switch (statement?.type) {
    case undefined:
      return literal(undefined);
    case "ReturnStatement":
      return statement.argument ? evaluate(statement.argument, scope) : literal(undefined);
    case "BlockStatement":
      return run([...statement.body, ...later], scope);
    case "VariableDeclaration": {
      if (statement.kind !== "const") return undefined;
      const locals = new Map(scope.locals);
      for (const { id, init } of statement.declarations) bind(id, () => evaluate(init!, scope), scope, locals);
      return run(later, { ...scope, locals });
    }
    case "IfStatement": {
      const { test, consequent, alternate } = statement;
      return branch(evaluate(test, scope), [consequent, ...later], alternate ? [alternate, ...later] : later);
    }
    case "SwitchStatement": {
      const [first, ...cases] = statement.cases;
      const body = [...statement.cases.flatMap(({ consequent }) => consequent), ...later];
      if (!first?.test) return run(body, scope);
      const matches = chain(evaluate(statement.discriminant, scope), (left) =>
        chain(evaluate(first.test!, scope), (right) => binary("===", left, right)),
      );
      return branch(matches, body, [{ ...statement, cases }, ...later]);
    }
    case "ExpressionStatement":
    case "FunctionDeclaration":
      return run(later, scope);
    default:
      return undefined;
  }
}
