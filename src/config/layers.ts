// Validates each source of settings. Errors use the names that the user knows, such as a flag or a config key.
import { dirname } from "node:path";
import { hyphenated } from "../common/css-words.js";
import { printable } from "../common/text.js";
import { loadConfigFile } from "./config-file.js";
import type { Environment } from "./credentials.js";
import type { Config, Overrides } from "./schema.js";
import { type Layer, validate } from "./validate.js";

type AsFlag<Value> = Value extends boolean ? boolean : Value extends unknown[] ? string[] : string;
type SameAsConfig = Omit<
  Config,
  "pages" | "themes" | "themeSwitch" | "viewports" | "tolerance" | "disabledRules" | "queries"
>;

/** The options of `addRunFlags`, as commander parses them. */
export type Flags = { [Key in keyof SameAsConfig]?: AsFlag<NonNullable<SameAsConfig[Key]>> } & {
  theme?: string[];
  viewport?: string[];
  disableRule?: string[];
  toleranceThreshold?: string;
  tolerancePixels?: string;
  config?: string | false;
  json?: boolean;
  open?: boolean;
  verbose?: boolean;
  watch?: boolean;
};

export function flagLayer(pages: string[], flags: Flags, cwd: string): Layer {
  const {
    theme,
    viewport,
    disableRule,
    toleranceThreshold,
    tolerancePixels,
    json: _json,
    open: _open,
    verbose: _verbose,
    watch: _watch,
    ...rest
  } = flags;
  const tolerance = { threshold: toleranceThreshold, pixels: tolerancePixels };
  const disabledRules = disableRule?.flatMap((ids) => ids.split(","));
  const input = { ...rest, pages, themes: theme, viewports: viewport, tolerance, disabledRules };
  return validate(input, { folder: cwd, kind: "options", nameOf: flagAt });
}

function flagAt([key, inner, part]: PropertyKey[]): string {
  if (key === undefined) return "The command line";
  if (key === "pages") return `Page ${Number(inner) + 1} on the command line`;
  if (key === "tolerance") return `--tolerance-${String(inner)}`;
  if (key === "disabledRules") return "--disable-rule";
  if (key === "viewports") return part ? `The ${String(part)} in --viewport` : "--viewport";
  return key === "themes" ? "--theme" : `--${hyphenated(String(key))}`;
}

export function environmentLayer(env: Environment, cwd: string): Layer {
  const input = {
    url: env.MB_VISUAL_URL?.trim() || undefined,
    browserPath: env.MB_VISUAL_BROWSER?.trim() || undefined,
  };
  const nameOf = ([key]: PropertyKey[]) => (key === "url" ? "MB_VISUAL_URL" : "MB_VISUAL_BROWSER");
  return validate(input, { folder: cwd, kind: "config", nameOf });
}

export function overridesLayer(overrides: Overrides, cwd: string): Layer {
  const nameOf = (path: PropertyKey[]) => (path.length > 0 ? `The option ${keyAt(path)}` : "The options object");
  return validate(overrides, { folder: cwd, kind: "options", nameOf });
}

export async function fileLayer(file: string): Promise<Layer> {
  const nameOf = (path: PropertyKey[]) => `${path.length > 0 ? keyAt(path) : "The config"} in ${printable(file)}`;
  return validate(await loadConfigFile(file), { folder: dirname(file), kind: "config", nameOf });
}

/** Such as `"pages[2].mask"`. */
function keyAt(path: PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`));
  return `"${steps.join("").slice(1)}"`;
}
