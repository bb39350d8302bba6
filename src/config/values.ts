// Readers of single values. Each takes text as well as its own type, since a flag is always text.
import type { Viewport } from "../model/report.js";
import { slugOf } from "./file-names.js";
import { InvalidValue } from "./invalid-value.js";
import { BYTES_PER_MB, MAX_REPORT_MB, MAX_SHARDS, MAX_TIMEOUT_MS } from "./limits.js";
import { quoted } from "./quoted.js";
import type { Scenario } from "./settings.js";
import { nearest, suggestChoice } from "./suggest.js";

export function wrong(value: unknown, wanted: string, fix = "Correct it, or leave it out."): InvalidValue {
  return new InvalidValue(`is ${described(value)}, but must be ${wanted}.`, fix);
}

function described(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "string") return value.trim() === "" ? "empty" : quoted(value);
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value) return Array.isArray(value) ? "a list" : "an object";
  return String(value);
}

export function readText(value: unknown): string {
  if (typeof value !== "string" || value.trim() === "") throw wrong(value, "some text");
  if (/(?![\t\n\r])\p{Cc}/u.test(value)) throw new InvalidValue("has a control character in it.", "Type it again.");
  return value.trim();
}

const textOf = (value: unknown) => (["string", "number", "boolean"].includes(typeof value) ? String(value).trim() : "");

export function readBoolean(value: unknown): boolean {
  const text = textOf(value).toLowerCase();
  if (text !== "true" && text !== "false") throw wrong(value, "true or false");
  return text === "true";
}

export function readChoice<Choice extends string>(value: unknown, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === textOf(value).toLowerCase());
  if (!choice) throw new InvalidValue(`cannot be ${described(value)}.`, suggestChoice(textOf(value), choices));
  return choice;
}

export function readNumber(value: unknown, least: number, most: number, kind: "number" | "whole number"): number {
  const number = /^(\d+|\d*\.\d+)(e[+-]?\d+)?$/i.test(textOf(value)) ? Number(value) : NaN;
  if (number >= least && number <= most && (kind === "number" || Number.isInteger(number))) return number;
  throw wrong(value, `a ${kind} from ${least} to ${most}`);
}

/** Parses a number with a unit, or returns NaN. The unit "" applies to a bare number. */
function quantity(value: unknown, units: Record<string, number>): number {
  const [, number, unit = ""] = /^(\d+|\d*\.\d+)\s*([a-z]*)$/.exec(textOf(value).toLowerCase()) ?? [];
  return Math.round(Number(number) * (units[unit] ?? NaN));
}

export function readTimeoutMs(value: unknown): number {
  const ms = quantity(value, { ms: 1, "": 1000, s: 1000, sec: 1000, m: 60_000, min: 60_000, h: 3_600_000 });
  if (ms >= 1 && ms <= MAX_TIMEOUT_MS) return ms;
  throw wrong(value, "a time from 1ms to 1h", "A bare number means seconds. Write it like 90, 500ms, 30s or 2m.");
}

export function readBudgetBytes(value: unknown): number {
  const bytes = quantity(value, { kb: 1000, "": BYTES_PER_MB, mb: BYTES_PER_MB });
  if (bytes >= 1000 && bytes <= MAX_REPORT_MB * BYTES_PER_MB) return bytes;
  throw wrong(
    value,
    `a size from 1kB to ${MAX_REPORT_MB}MB`,
    "A bare number means megabytes. Write it like 10 or 500kB.",
  );
}

export function readShard(value: unknown): { index: number; total: number } {
  const match = /^(\d+)\s*\/\s*(\d+)$/.exec(textOf(value));
  const [index, total] = [Number(match?.[1]), Number(match?.[2])];
  if (index >= 1 && index <= total && total <= MAX_SHARDS) return { index, total };
  throw wrong(value, `i/n, with i from 1 to n and n at most ${MAX_SHARDS}`, "The first of four shards is 1/4.");
}

/** Takes an id, `root`, an entity id, or the collection's URL or its last part, such as `12-sales`. */
export function readCollection(value: unknown): string {
  const text = /\/collection\/(?:entity\/)?([^/?#]+)/.exec(textOf(value))?.[1] ?? textOf(value);
  const isEntityId = /^[\w-]{21}$/.test(text) && !/^\d+-[a-z\d-]*$/.test(text);
  const id = text === "root" || isEntityId ? text : /^([1-9]\d*)(-|$)/.exec(text)?.[1];
  if (!id)
    throw wrong(value, "a collection's id or root", "The id is the number in its URL: 12 for /collection/12-sales.");
  return id;
}

export function readLocale(value: unknown): string {
  try {
    const locale = new Intl.Locale(textOf(value).replaceAll("_", "-"));
    if (locale.language.length <= 3) return locale.toString();
  } catch {
    // An invalid tag is refused below, together with a language's name, which parses as a valid tag.
  }
  throw wrong(value, "a language tag", "Write it like en-US or de.");
}

export function readTimeZone(value: unknown): string {
  // Node also takes offsets such as +01:00, which browsers refuse.
  const timeZone = textOf(value).replace(/^[+-].*/, "");
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone }).resolvedOptions().timeZone;
  } catch {
    const meant = nearest(timeZone, Intl.supportedValuesOf("timeZone"));
    throw wrong(
      value,
      "a time zone's name",
      meant ? `Did you mean "${meant}"?` : "Write it like UTC or Europe/Berlin.",
    );
  }
}

export function readBrowserServer(value: unknown): string {
  const text = readText(value);
  // The address is not quoted, since services put their token in it.
  if (/^(ws|http)s?:$/.test(URL.parse(text)?.protocol ?? "")) return text;
  throw new InvalidValue(
    "is not a WebSocket address.",
    "Give the one that `playwright run-server` prints, such as ws://localhost:4000/.",
  );
}

export function readViewportName(value: unknown): Viewport["name"] {
  const name = readText(value);
  if (name.length <= 40 && /^[a-z\d]+([_-][a-z\d]+)*$/i.test(name)) return name;
  throw wrong(
    value,
    "up to 40 letters and digits, with single hyphens",
    "It goes into file names. Write it like small-phone.",
  );
}

export function readScenarios(value: unknown): Omit<Scenario, "slug">[] {
  const example = 'Write it like { "menu open": (page) => page.click("#menu") }, in a .ts or .js config.';
  if (typeof value !== "object" || !value || Array.isArray(value))
    throw wrong(value, "an object of functions", example);
  return Object.entries(value).map(([name, steps]) => {
    if (typeof steps !== "function") throw new InvalidValue(`has ${quoted(name)}, which is not a function.`, example);
    if (name.trim() === "" || ["default", "hover", "focus"].includes(slugOf(name))) {
      throw new InvalidValue(
        `has a scenario named ${quoted(name)}.`,
        'Name it after what it shows, such as "menu open": default, hover and focus are taken.',
      );
    }
    return { name, steps: async (page) => steps(page) };
  });
}

export function readCookies(value: unknown): Record<string, string> {
  const cookies = readNamedTexts(value);
  const unfit = Object.entries(cookies).find(
    ([name, text]) => !/^[^\s=;]+$/.test(name) || /[\p{Cc};]/u.test(name + text),
  );
  if (unfit) throw wrong(unfit.join("="), "a cookie", "Percent-encode any semicolon or line break, as the app would.");
  return cookies;
}

/** Names with their values, as in a query or a browser's storage. */
export function readNamedTexts(value: unknown): Record<string, string> {
  const isPlain = (one: unknown) => ["string", "number", "boolean"].includes(typeof one);
  if (typeof value !== "object" || !value || Array.isArray(value) || !Object.values(value).every(isPlain)) {
    throw wrong(value, "names with their values", 'Write it like { "theme": "dark" }.');
  }
  return Object.fromEntries(Object.entries(value).map(([name, one]) => [name, String(one)]));
}
