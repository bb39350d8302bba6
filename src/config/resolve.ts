import { randomBytes } from "node:crypto";
import { join, resolve } from "node:path";
import { UserError } from "../common/user-error.js";
import { choosePages } from "./choose-pages.js";
import { findConfigFile, findRepositoryRoot } from "./config-file.js";
import { appCredentials, beforeCredentials, type Environment } from "./credentials.js";
import { DEFAULTS } from "./defaults.js";
import { environmentLayer, fileLayer, flagLayer, type Flags, overridesLayer } from "./layers.js";
import { BYTES_PER_MB } from "./limits.js";
import { withPages } from "./pages.js";
import type { Overrides } from "./schema.js";
import type { BeforeSource, Settings } from "./settings.js";
import type { Layer } from "./validate.js";
import { resolveMaxHeight, resolveViewports } from "./viewports.js";

export interface SettingsInput {
  /** The command's arguments. */
  pages: string[];
  flags: Flags;
  env: Environment;
  cwd: string;
  overrides?: Overrides;
}

/** Merges and checks everything that the user said. It writes nothing and reaches no server. */
export async function resolveSettings({
  pages,
  flags,
  env,
  overrides = {},
  ...input
}: SettingsInput): Promise<Settings> {
  const cwd = resolve(input.cwd);
  const root = (await findRepositoryRoot(cwd)) ?? cwd;
  // A later layer overrides an earlier one. The config file is put first afterwards, because these layers say which
  // file it is.
  const layers = [environmentLayer(env, cwd), flagLayer(pages, flags, cwd), overridesLayer(overrides, cwd)];
  const said = <Key extends keyof Layer>(key: Key) => layers.findLast((layer) => layer[key] !== undefined)?.[key];
  const configFile = said("config") ?? (await findConfigFile(cwd, root));
  if (configFile) layers.unshift(await fileLayer(configFile));

  const app = said("app") ?? "auto";
  const before = resolveBefore(layers);
  const credentials = said("credentials") ?? appCredentials(env);
  const { paths, listFiles, ...pageChoice } = await choosePages(layers, app);
  const viewports = resolveViewports(
    layers.flatMap(({ viewports, source }) => (viewports ? [{ viewports, place: source.nameOf(["viewports"]) }] : [])),
  );
  const tolerated = (key: "threshold" | "pixels") =>
    layers.findLast((layer) => layer.tolerance?.[key] !== undefined)?.tolerance?.[key] ?? 0;
  const out = said("out") ?? join(root, "reports", "visual-check", runName());
  if (before.kind === "baseline" && before.dir === out) {
    throw new UserError("The run would overwrite the baseline that it is compared with.", "Give --out another folder.");
  }

  const settings: Settings = {
    ...pageChoice,
    cwd,
    app,
    credentials,
    beforeCredentials:
      before.kind === "url" ? (said("beforeCredentials") ?? beforeCredentials(env, credentials)) : undefined,
    storageState: said("storageState"),
    before,
    pages: [],
    storybook: said("storybook"),
    explore: said("explore") ?? false,
    findTimeMs: said("findTime") ?? DEFAULTS.findSeconds * 1000,
    findPages: said("findPages") ?? DEFAULTS.findPages,
    queries: said("queries") ?? [],
    shard: said("shard"),
    themes: [...new Set(said("themes") ?? DEFAULTS.themes)],
    themeSwitch: said("themeSwitch") ?? {},
    viewports,
    states: said("states") ?? true,
    browser: said("browser") ?? "chromium",
    browserPath: said("browserPath"),
    browserPathSetBy: layers.findLast((layer) => layer.browserPath)?.source.nameOf(["browserPath"]),
    browserServer: said("browserServer"),
    locale: said("locale") ?? DEFAULTS.locale,
    timeZone: said("timeZone") ?? DEFAULTS.timeZone,
    maxHeight: resolveMaxHeight(said("maxHeight"), viewports),
    timeoutMs: said("timeout") ?? DEFAULTS.timeoutSeconds * 1000,
    rebuild: said("rebuild"),
    rebuildCwd: layers.findLast((layer) => layer.rebuild)?.source.folder ?? cwd,
    replay: said("replay") ?? true,
    sharedAccount: said("sharedAccount") ?? said("shard") !== undefined,
    tolerance: { threshold: tolerated("threshold"), pixels: tolerated("pixels") },
    out,
    reportBudgetBytes: said("reportBudget") ?? DEFAULTS.reportBudgetMb * BYTES_PER_MB,
    failOn: said("failOn") ?? "changed",
    failOnFindings: said("failOnFindings") ?? false,
    allowEmpty: said("allowEmpty") ?? false,
    requireSeen: said("requireSeen") ?? false,
    acceptSnaps: said("acceptSnaps") ?? false,
    disabledRules: layers.flatMap((layer) => layer.disabledRules ?? []),
    ownFiles: [configFile, ...listFiles, said("storageState")].filter((file) => typeof file === "string"),
  };
  return withPages(settings, paths);
}

/** The source of highest rank that names a "before" decides. It is an error for that source to name two. */
function resolveBefore(layers: Layer[]): BeforeSource {
  const namedIn = (layer: Layer) => (["base", "since", "beforeUrl", "baseline"] as const).filter((key) => layer[key]);
  const layer = layers.findLast((candidate) => namedIn(candidate).length > 0);
  if (!layer) return { kind: "git" };
  const names = namedIn(layer).map((key) => layer.source.nameOf([key]));
  if (names.length > 1) {
    throw new UserError(`${names.join(" and ")} each say what "before" is.`, "Keep one of them.");
  }
  if (layer.beforeUrl) return { kind: "url", url: layer.beforeUrl };
  if (layer.baseline) return { kind: "baseline", dir: layer.baseline };
  return layer.base ? { kind: "git", base: layer.base } : { kind: "git", since: layer.since };
}

/** A folder name that sorts by UTC time. Its random suffix separates runs that start in the same instant. */
function runName(): string {
  const time = new Date().toISOString().slice(0, 23).replace("T", "_").replace(/[:.]/g, "-");
  return `${time}-${randomBytes(2).toString("hex")}`;
}
