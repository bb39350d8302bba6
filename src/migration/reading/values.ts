// The values that an expression can have, as far as the source alone tells.
import type { Function as FunctionNode, JSXElement, Node, TemplateLiteral } from "@babel/types";
import type { SourceTree } from "./source-tree.js";

/** What has to be true or false, by the code of each condition, such as `{ isSelected: true }`. */
export type Assumptions = Readonly<Record<string, boolean>>;

export interface Outcome<T = Value> {
  when: Assumptions;
  value: T;
}

export type Lazy = () => Outcome[];

export interface Scope {
  tree: SourceTree;
  file: string;
  /** Parameters and local constants, which hide the file's own names. */
  locals: ReadonlyMap<string, Lazy>;
}

/** A property of an object, or a prop of an element. */
export interface Entry {
  read: Lazy;
  file: string;
  line: number;
}

export interface ObjectValue {
  kind: "object";
  entries: ReadonlyMap<string, Entry>;
  /** The code of an unknown object that was spread into it, and may hold any other key. */
  rest?: string;
  /** Returns the value of any key that has no entry. */
  readOther?(name: string): Outcome[];
}

export interface Template {
  quasi: TemplateLiteral;
  scope: Scope;
}

export interface StyledValue {
  kind: "styled";
  /** A tag's name, or the expression of the component that it wraps. */
  base: string | Node;
  /** Undefined for an object style. */
  quasi: TemplateLiteral | undefined;
  scope: Scope;
  name: string;
  line: number;
}

export type Value =
  | { kind: "literal"; literal: string | number | boolean | null | undefined }
  /** If `canBeUndefined` is set, a default value is one more possible outcome. */
  | { kind: "unknown"; code: string; canBeUndefined?: true }
  | ObjectValue
  | { kind: "list"; items: Lazy[] }
  | { kind: "function"; node: FunctionNode; scope: Scope }
  | ({ kind: "block"; name: string } & Template)
  | StyledValue
  | { kind: "element"; node: JSXElement; scope: Scope }
  | { kind: "css-module"; file: string }
  /** Something from a library, which is known by its name and not read. The name may be a path, as in `Menu.Item`. */
  | { kind: "library"; source: string; name: string };

/** An expression with more possible outcomes than this counts as unknown. */
const MOST_OUTCOMES = 64;

export const always = <T>(value: T): Outcome<T>[] => [{ when: {}, value }];
export const literal = (value: string | number | boolean | null | undefined) =>
  always<Value>({ kind: "literal", literal: value });
export const unknown = (code: string) => always<Value>({ kind: "unknown", code });

/** Returns undefined if the two contradict each other. */
export function joined(a: Assumptions, b: Assumptions): Assumptions | undefined {
  if (Object.entries(b).some(([code, holds]) => a[code] === !holds)) return undefined;
  const all = { ...a, ...b };
  // One thing cannot equal two literals.
  const compared = Object.keys(all).flatMap((code) => (all[code] ? (/^(.+)===["\d]/.exec(code)?.[1] ?? []) : []));
  return new Set(compared).size === compared.length ? all : undefined;
}

export class TooManyOutcomes extends Error {}

/** Continues from each outcome, and drops the combinations whose conditions contradict each other. */
export function chain<A, B>(outcomes: Outcome<A>[], next: (value: A) => Outcome<B>[]): Outcome<B>[] {
  const all = outcomes.flatMap((first) =>
    next(first.value).flatMap(({ when, value }) => {
      const both = joined(first.when, when);
      return both ? [{ when: both, value }] : [];
    }),
  );
  if (all.length > MOST_OUTCOMES) throw new TooManyOutcomes();
  return all;
}

export function truthOf(value: Value): Outcome<boolean>[] {
  if (value.kind === "literal") return always(Boolean(value.literal));
  if (value.kind !== "unknown" && value.kind !== "library") return always(true);
  return [true, false].map((holds) => ({ when: { [codeOf(value)]: holds }, value: holds }));
}

export function codeOf(value: Value): string {
  if (value.kind === "literal") return JSON.stringify(value.literal) ?? "undefined";
  if (value.kind === "unknown") return value.code;
  return value.kind === "library" || value.kind === "styled" ? value.name : value.kind;
}

/** A placeholder for a value that is not text. It is a valid CSS word, so the text around it can still be parsed. */
export function marker(kind: "code" | "class" | "component", payload: string): string {
  return `__${kind}_${Buffer.from(payload).toString("hex")}__`;
}

/** The prefix of an animation's code. `file#name` follows it. */
export const KEYFRAMES = "keyframes ";

export const MARKER = /__(code|class|component)_([\da-f]*)__/g;
export const payloadOf = (hex: string) => Buffer.from(hex, "hex").toString();
export const isComputed = (text: string) => text.includes("__code_");

/** For a message: each marker as the code or name that it stands for. */
export function spelledOut(text: string): string {
  return text.replace(MARKER, (_, _kind, hex: string) => `\${${payloadOf(hex).replace(/^.*#|^\?/, "")}}`);
}

/** The name of each scale in a Mantine theme, and in its custom properties. */
export const THEME_SCALES: Record<string, string> = { spacing: "spacing", radius: "radius", fontSizes: "font-size" };

/** Converts a value to text as Emotion's interpolation does. */
export function textOf(value: Value): string {
  if (value.kind === "literal") return /^(string|number)$/.test(typeof value.literal) ? String(value.literal) : "";
  if (value.kind === "styled") return `.${marker("component", `${value.scope.file}#${value.name}`)}`;
  const [, scale = "", key] = (value.kind === "library" && /^theme\.(\w+)\.(\w+)$/.exec(value.name)) || [];
  return Object.hasOwn(THEME_SCALES, scale)
    ? `var(--mantine-${THEME_SCALES[scale]}-${key})`
    : marker("code", codeOf(value));
}
