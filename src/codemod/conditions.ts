// The conditions on props under which a style applies, and their values at each use of the component.
import type { JSXAttribute, Node } from "@babel/types";
import { type Assumptions, MARKER, payloadOf, spelledOut } from "../migration/reading/values.js";
import { uncast } from "../migration/script.js";
import { textOfNode } from "./syntax.js";
import { leave } from "./unconvertible.js";

/** A list of alternatives: the condition holds if any of them does. */
export type Condition = Assumptions[];

type Literal = string | number | boolean | null | undefined;

/** What one use passes for a prop. */
export type Given =
  { literal: Literal; code?: undefined } | { code: string; choice?: { test: string; literals: [Literal, Literal] } };
export type GivenProps = (name: string) => Given;

export const ALWAYS: Condition = [{}];
export const isAlways = (condition: Condition) => condition.some((term) => Object.keys(term).length === 0);

const TEST = /^\(?props\.([\w$]+)(?:(===?|[<>]=?)("[^"\\]*"|-?[\d.]+|true|false|null|undefined))?\)?$/;
const ARITHMETIC_TOKEN = /props\.[\w$]+|[\d.]+|[-+*/()]/g;
const NEEDS_NO_PARENTHESES = /^(Identifier|(Optional)?(Member|Call)Expression|UnaryExpression|TemplateLiteral)$/;

function testOf(code: string) {
  const [, prop, operator, operand] = TEST.exec(code) ?? leave(`depends on ${describe(code)}`);
  return { prop: prop!, operator, operand };
}

const describe = (code: string) => code.replace(/^\?/, "").slice(0, 60);

export function givenBy(attribute: JSXAttribute | undefined, text: string): Given {
  return attribute?.value ? givenAs(uncast(attribute.value), text) : { literal: attribute ? true : undefined };
}

function givenAs(node: Node, text: string): Given {
  if (node.type === "NullLiteral") return { literal: null };
  if (node.type === "StringLiteral" || node.type === "NumericLiteral" || node.type === "BooleanLiteral")
    return { literal: node.value };
  const written = textOfNode(text, node);
  const code = NEEDS_NO_PARENTHESES.test(node.type) ? written : `(${written})`;
  if (node.type !== "ConditionalExpression") return { code };
  const [test, yes, no] = [node.test, node.consequent, node.alternate].map((part) => givenAs(part, text)) as [
    Given,
    Given,
    Given,
  ];
  const isChoice = test.code !== undefined && yes.code === undefined && no.code === undefined;
  return isChoice ? { code, choice: { test: test.code, literals: [yes.literal, no.literal] } } : { code };
}

/** Leaves out what the rest implies: `a || (!a && b)` is `a || b`. */
export function simplified(condition: Condition): Condition {
  const isImplied = (term: Assumptions, code: string) =>
    !term[code] &&
    code.includes("===") &&
    Object.keys(term).some((other) => {
      const [own, theirs] = [testOf(code), testOf(other)];
      return term[other] && own.prop === theirs.prop && (theirs.operator === "===" || own.operand === "undefined");
    });
  const isCovered = (terms: Condition, term: Assumptions, code: string) =>
    terms.some(
      (other) =>
        other[code] === !term[code] && Object.keys(other).every((key) => key === code || other[key] === term[key]),
    );
  const terms = condition.map((term) => ({ ...term }));
  for (const term of terms) {
    for (const code of Object.keys(term)) testOf(code);
    for (const code of Object.keys(term)) if (isImplied(term, code) || isCovered(terms, term, code)) delete term[code];
  }
  const absorbs = (wide: Assumptions, narrow: Assumptions) =>
    Object.keys(wide).every((key) => wide[key] === narrow[key]);
  return terms.filter(
    (term, at) => !terms.some((other, index) => absorbs(other, term) && (index < at || !absorbs(term, other))),
  );
}

/** Returns the condition as code for one use, or as a boolean if that use's props decide it. */
export function conditionAt(condition: Condition, given: GivenProps): string | boolean {
  const terms = condition
    .map((term) => Object.entries(term).map(([code, holds]) => testAt(code, holds, given)))
    .filter((tests) => !tests.includes(false))
    .map((tests) => tests.filter((test) => test !== true));
  if (terms.some((tests) => tests.length === 0)) return true;
  return terms.length > 0 && terms.map((tests) => tests.join(" && ")).join(" || ");
}

function testAt(test: string, holds: boolean, given: GivenProps): string | boolean {
  const { prop, operator, operand } = testOf(test);
  const value = given(prop);
  if (value.code === undefined) return holds === compare(value.literal, operator, operand);
  if (value.choice) {
    const [yes, no] = value.choice.literals.map((one) => holds === compare(one, operator, operand));
    return yes === no ? yes! : asTest(value.choice.test, yes!);
  }
  if (!operator) return asTest(value.code, holds);
  if (operator.startsWith("=")) return `${value.code} ${holds ? operator : operator.replace("=", "!")} ${operand}`;
  return holds ? `${value.code} ${operator} ${operand}` : `!(${value.code} ${operator} ${operand})`;
}

function asTest(code: string, holds: boolean): string {
  const plain = code.replace(/^!!/, "");
  return holds ? plain : plain.replace(/^!?/, (not) => (not ? "" : "!"));
}

function compare(left: Literal, operator: string | undefined, operand = "undefined"): boolean {
  const right: Literal = operand === "undefined" ? undefined : JSON.parse(operand);
  const [a, b] = [Number(left), Number(right)];
  const results = {
    "===": left === right,
    "==": (left ?? null) === (right ?? null),
    "<": a < b,
    ">": a > b,
    "<=": a <= b,
    ">=": a >= b,
  };
  return operator ? results[operator as keyof typeof results] : Boolean(left);
}

/** Words a condition for a class name, such as `Selected`, `NotOpen` or `Small`. */
export function wordsFor(condition: Condition): string {
  const capitalised = (text: string) =>
    text.replace(/(?:[^a-z\d]+|^)([a-z\d]?)/gi, (_, first: string) => first.toUpperCase());
  const word = ([code, holds]: [string, boolean]) => {
    const { prop, operand = "" } = testOf(code);
    const name = capitalised(prop.replace(/^\$?(is|has)(?=[A-Z])/, (_, verb) => (verb === "has" ? "with" : "")));
    if (/^(undefined|null)$/.test(operand)) return `${holds ? "Without" : "With"}${name}`;
    const subject = /^"[a-z]/i.test(operand) ? capitalised(operand) : name + capitalised(operand);
    return holds ? subject : `Not${subject}`.replace(/^NotWith(?=[A-Z])/, "Without");
  };
  return condition.map((term) => Object.entries(term).map(word).join("")).join("Or");
}

/** Refuses a value that depends on more than props and arithmetic. */
export function checkRunTimeValue(value: string): void {
  for (const [, , hex] of value.matchAll(MARKER)) {
    const code = payloadOf(hex!);
    if (code.replace(ARITHMETIC_TOKEN, "") !== "") leave(`computes a value with ${describe(spelledOut(code))}`);
  }
}

/**
 * A run-time value as code. Returns undefined if the use leaves out a prop that it needs, which makes the declaration
 * invalid.
 */
export function runTimeValueAt(value: string, given: GivenProps): string | undefined {
  let isMissing = false;
  const tokenAt = (token: string) => {
    if (!token.startsWith("props.")) return /^[-+*/]$/.test(token) ? ` ${token} ` : token;
    const prop = given(token.slice("props.".length));
    if (prop.code === undefined && (prop.literal ?? undefined) === undefined) isMissing = true;
    return prop.code ?? JSON.stringify(prop.literal);
  };
  const codeOf = (hex: string) =>
    payloadOf(hex)
      .replace(/^\((.*)\)$/, "$1")
      .replace(ARITHMETIC_TOKEN, tokenAt)
      .replace(/^0 - /, "-");
  const whole = /^__code_([\da-f]*)__$/.exec(value)?.[1];
  const code = whole
    ? codeOf(whole)
    : `\`${value.replace(/[`\\]/g, "\\$&").replace(MARKER, (_, _kind, hex: string) => `\${${codeOf(hex)}}`)}\``;
  return isMissing ? undefined : code;
}
