// One schema checks the file, the environment, the flags and the options of `check()`, and puts values in one form.
import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, resolve } from "node:path";
import { z } from "zod";
import { UserError } from "../common/user-error.js";
import { APP_KINDS } from "../model/app-kinds.js";
import { RULES } from "../model/rules.js";
import { parseAppUrl } from "./app-url.js";
import { readCredentials, variableFor } from "./credentials.js";
import { InvalidValue } from "./invalid-value.js";
import { MAX_IMAGE_SIDE, MAX_PAGES, MAX_SCALE } from "./limits.js";
import { parsePageAddress } from "./page-address.js";
import { quoted } from "./quoted.js";
import type { Config, Overrides, PageConfig, RulesConfig, ViewportConfig } from "./schema.js";
import type { ThemeSwitch } from "./settings.js";
import { nearest, suggestChoice } from "./suggest.js";
import * as values from "./values.js";
import { splitViewport } from "./viewports.js";

type ShapeOf<T> = Record<keyof T, z.ZodType>;

/** Wraps a reader as a schema step, so that its error names the key. */
function reading<T>(read: (value: unknown) => T) {
  return z.transform((value: unknown, context) => {
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      context.addIssue({ code: "custom", message: error.problem, params: { fix: error.fix } });
      return z.NEVER;
    }
  });
}

function object<Shape extends z.ZodRawShape>(shape: Shape) {
  const known = Object.keys(shape);
  const checkKeys = (value: unknown) => {
    if (typeof value !== "object" || !value || Array.isArray(value)) {
      throw values.wrong(value, "an object", `Write it like { "${known[0]}": … }.`);
    }
    const unknown = Object.keys(value).find((key) => !known.includes(key) && key !== "$schema");
    if (unknown !== undefined) throw unknownKey(unknown, known);
    return value;
  };
  return reading<unknown>(checkKeys).pipe(z.object(shape));
}

function unknownKey(key: string, known: string[]): InvalidValue {
  const variable = variableFor(key);
  if (variable) {
    const fix = `Take it out, and set ${variable} in the environment${known.includes("credentials") ? ', or pass "credentials"' : ""}.`;
    return new InvalidValue(`has ${quoted(key)}, but credentials do not belong there.`, fix);
  }
  const meant = nearest(key, known);
  return new InvalidValue(
    `has an unknown key, ${quoted(key)}.`,
    meant ? `Did you mean "${meant}"?` : suggestChoice(key, known),
  );
}

/** Accepts a list, or a single item. */
const listOf = <Item extends z.ZodType>(item: Item) =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));

/** Accepts a non-empty list. A text item may hold several values, separated by commas. */
function matrixOf<Item extends z.ZodType>(item: Item) {
  const split = (value: unknown) => {
    const items = [value]
      .flat()
      .flatMap((one) => (typeof one === "string" ? one.split(",").filter((part) => part.trim()) : [one]));
    if (items.length === 0) throw new InvalidValue("is empty.", "Name at least one, or leave it out.");
    return items;
  };
  return reading<unknown>(split).pipe(z.array(item));
}

const text = reading(values.readText);
const boolean = reading(values.readBoolean);
const appUrl = reading((value) => parseAppUrl(values.readText(value)));
const choice = <const Choice extends string>(...choices: Choice[]) =>
  reading((value) => values.readChoice(value, choices));
const number = (least: number, most: number) => reading((value) => values.readNumber(value, least, most, "number"));
const whole = (least: number, most: number) =>
  reading((value) => values.readNumber(value, least, most, "whole number"));

const rules = {
  mask: listOf(text).optional(),
  hide: listOf(text).optional(),
  crop: text.optional(),
  waitFor: listOf(text).optional(),
  waitForText: listOf(text).optional(),
} satisfies ShapeOf<RulesConfig>;

const page = z.preprocess(
  (value) => (typeof value === "string" ? { path: value } : value),
  object({
    path: reading((value) => parsePageAddress(values.readText(value))),
    ...rules,
    scenarios: reading(values.readScenarios).optional(),
  } satisfies ShapeOf<PageConfig>),
);

const viewport = reading((value) => (typeof value === "string" ? splitViewport(value) : value)).pipe(
  object({
    name: reading(values.readViewportName).optional(),
    width: whole(1, MAX_IMAGE_SIDE).optional(),
    height: whole(1, MAX_IMAGE_SIDE).optional(),
    scale: number(0.25, MAX_SCALE).optional(),
  } satisfies ShapeOf<ViewportConfig>),
);

const namedTexts = reading(values.readNamedTexts).optional();
const themeSwitch = object({
  query: namedTexts,
  cookies: reading(values.readCookies).optional(),
  localStorage: namedTexts,
} satisfies ShapeOf<ThemeSwitch>);

/**
 * Whether a path is a file or a macOS app. A plain folder with the browser's name, such as an unpacked download, is
 * not.
 */
function isProgram(path: string): boolean {
  return path.endsWith(".app") || (existsSync(path) && statSync(path).isFile());
}

function schemasFor(folder: string) {
  const readPath = (value: unknown) => resolve(folder, values.readText(value).replace(/^~(?=\/|$)/, homedir));
  const path = reading(readPath);
  // A bare name is left as it is, to be looked up on the PATH, unless the folder has a program of that name.
  const readProgram = (value: unknown) => {
    const name = values.readText(value);
    return basename(name) === name && !isProgram(readPath(name)) ? name : readPath(name);
  };
  const config = {
    url: appUrl.optional(),
    app: choice("auto", ...APP_KINDS).optional(),
    storybook: appUrl.optional(),
    storageState: path.optional(),
    base: text.optional(),
    since: text.optional(),
    beforeUrl: appUrl.optional(),
    baseline: path.optional(),
    pages: listOf(page).optional(),
    pagesFrom: listOf(path).optional(),
    collection: reading(values.readCollection).optional(),
    explore: boolean.optional(),
    findTime: reading(values.readTimeoutMs).optional(),
    findPages: whole(1, MAX_PAGES).optional(),
    queries: listOf(text).optional(),
    ...rules,
    shard: reading(values.readShard).optional(),
    themes: matrixOf(choice("light", "dark")).optional(),
    themeSwitch: object({ light: themeSwitch.optional(), dark: themeSwitch.optional() }).optional(),
    viewports: matrixOf(viewport).optional(),
    states: boolean.optional(),
    browser: choice("chromium", "firefox", "webkit").optional(),
    browserPath: reading(readProgram).optional(),
    browserServer: reading(values.readBrowserServer).optional(),
    locale: reading(values.readLocale).optional(),
    timeZone: reading(values.readTimeZone).optional(),
    maxHeight: whole(1, MAX_IMAGE_SIDE).optional(),
    timeout: reading(values.readTimeoutMs).optional(),
    rebuild: text.optional(),
    replay: boolean.optional(),
    sharedAccount: boolean.optional(),
    tolerance: object({
      threshold: number(0, 1).optional(),
      pixels: whole(0, MAX_IMAGE_SIDE ** 2).optional(),
    }).optional(),
    out: path.optional(),
    reportBudget: reading(values.readBudgetBytes).optional(),
    failOn: choice("changed", "unstable", "never").optional(),
    failOnFindings: boolean.optional(),
    allowEmpty: boolean.optional(),
    requireSeen: boolean.optional(),
    acceptSnaps: boolean.optional(),
    disabledRules: listOf(choice(...RULES)).optional(),
  } satisfies ShapeOf<Config>;
  const options = {
    ...config,
    config: reading((value) => (value === false ? value : readPath(value))).optional(),
    credentials: reading(readCredentials).optional(),
    beforeCredentials: reading(readCredentials).optional(),
  } satisfies ShapeOf<Overrides>;
  return { config, options };
}

/** Where values come from. */
export interface Source {
  /** Relative paths start here. */
  folder: string;
  /** Whether credentials, and the config file to read, may be among them. */
  kind: "config" | "options";
  /** Names the value at a path of keys as the user knows it, such as `--theme`. The name starts a sentence. */
  nameOf: (path: PropertyKey[]) => string;
}

/** What one source says. Times are in milliseconds, sizes in bytes, and paths absolute. */
export type Layer = z.output<z.ZodObject<ReturnType<typeof schemasFor>["options"]>> & { source: Source };

export function validate(input: unknown, source: Source): Layer {
  const result = object(schemasFor(source.folder)[source.kind]).safeParse(input);
  if (result.success) return { ...result.data, source };
  const [issue] = result.error.issues;
  if (issue?.code !== "custom") throw result.error;
  throw new UserError(`${source.nameOf(issue.path)} ${issue.message}`, issue.params?.fix);
}
