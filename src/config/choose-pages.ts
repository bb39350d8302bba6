import { UserError } from "../common/user-error.js";
import { appUrlOf } from "./app-url.js";
import { DEFAULTS } from "./defaults.js";
import { distinctNamer, slugOf } from "./file-names.js";
import { pathInApp } from "./page-address.js";
import { readPageList } from "./page-list.js";
import { quoted } from "./quoted.js";
import type { PagePlan, PageRules, Settings } from "./settings.js";
import type { Layer } from "./validate.js";

type PageEntry = NonNullable<Layer["pages"]>[number];

interface PageChoice extends Pick<Settings, "url" | "collection" | "pageRules" | "describedPages"> {
  paths: string[];
  listFiles: string[];
}

/** Decides the run's pages, their app and their rules. A later layer overrides an earlier one. */
export async function choosePages(layers: Layer[], app: Settings["app"]): Promise<PageChoice> {
  const chooser = layers.findLast((layer) => layer.pages?.length || layer.pagesFrom?.length || layer.collection);
  const listFiles = chooser?.pagesFrom ?? [];
  const listed = await Promise.all(listFiles.map(readPageList));
  const addresses = [...(chooser?.pages ?? []).map((page) => page.path), ...listed.flat()];

  const storybook = layers.findLast((layer) => layer.storybook)?.storybook;
  const inStorybook = (address: PageEntry["path"]) => (storybook ? pathInApp(address, storybook) : undefined);
  const pasted = addresses.filter((address) => typeof address !== "string").filter((address) => !inStorybook(address));
  const configured = layers.findLast((layer) => layer.url);
  const url = configured?.url ?? appUrlOf(pasted, app !== "generic") ?? DEFAULTS.url;
  // A file's URLs are read against the app that the file names, so they still work when a flag selects another app.
  const pathOf = (address: PageEntry["path"], layer?: Layer) =>
    pathInApp(address, url) ?? pathInApp(address, layer?.url ?? url) ?? inStorybook(address);

  const paths = addresses.map((address) => {
    const path = pathOf(address, chooser);
    if (path !== undefined) return path;
    const setter = configured ? `${configured.source.nameOf(["url"])} sets` : "another page's URL gives";
    throw new UserError(
      `The page ${quoted(String(address))} is outside the app at ${url}, which ${setter}.`,
      "A run checks one app. Give the page as a path, or name its app with --url.",
    );
  });

  // A page's own rules rank just above the general ones of the same source.
  const entriesByPath = new Map<string, Map<Layer, PageEntry[]>>();
  for (const layer of layers) {
    for (const entry of layer.pages ?? []) {
      const path = pathOf(entry.path, layer);
      if (path === undefined) continue;
      const entries = entriesByPath.get(path) ?? new Map<Layer, PageEntry[]>();
      if (!entries.get(layer)?.push(entry)) entries.set(layer, [entry]);
      entriesByPath.set(path, entries);
    }
  }
  const describedPages = [...entriesByPath].map(([path, entries]) => ({
    path,
    ...mergeRules(layers.flatMap((layer) => [layer, ...(entries.get(layer) ?? [])])),
    scenarios: mergeScenarios([...entries.values()].flat()),
  }));
  return { url, paths, listFiles, collection: chooser?.collection, pageRules: mergeRules(layers), describedPages };
}

/** Lists are joined, so that one more --mask does not undo the file's masks. For `crop`, the last value wins. */
function mergeRules(sources: Partial<PageRules>[]): PageRules {
  const all = (key: Exclude<keyof PageRules, "crop">) => [...new Set(sources.flatMap((source) => source[key] ?? []))];
  return {
    mask: all("mask"),
    hide: all("hide"),
    crop: sources.findLast((source) => source.crop)?.crop,
    waitFor: all("waitFor"),
    waitForText: all("waitForText"),
  };
}

function mergeScenarios(entries: PageEntry[]): PagePlan["scenarios"] {
  const byName = new Map(
    entries.flatMap((entry) => entry.scenarios ?? []).map((scenario) => [scenario.name, scenario]),
  );
  const slugFor = distinctNamer([...byName.keys()], (name) => slugOf(name) || "scenario");
  return [...byName.values()].map((scenario) => ({ ...scenario, slug: slugFor(scenario.name) }));
}
