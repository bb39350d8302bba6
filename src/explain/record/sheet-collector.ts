// Collects a tab's stylesheets. They are fetched from the server at once, and parsed later, when they are written.
import { createHash } from "node:crypto";
import { setImmediate as breathe } from "node:timers/promises";
import type { Page, Response } from "@playwright/test";
import { fetch } from "undici";
import { once } from "../../common/once.js";
import { proxyAgentFor } from "../../common/proxy.js";
import { type PackedSheet, packSheet } from "../observation-store.js";
import type { Sheet } from "../observation.js";
import { recent } from "../recent.js";
import { createLocator, type Sources } from "./locate-declarations.js";
import { conditionsIn, parseSheet } from "./parse-sheet.js";
import type { PageSheet } from "./read-page.js";

export interface CollectedSheet {
  conditions: string[];
  /** Emotion writes one `<style>` a rule. Runs of such sheets are stored as one. */
  small: boolean;
  parse(): Promise<Sheet>;
  pack(): Promise<PackedSheet>;
}

export interface SheetCollector {
  collect(sheet: PageSheet, baseUrl: string): Promise<CollectedSheet>;
  stop(): void;
}

export type ReadServed = (url: string) => Promise<string | undefined>;

const MAP_COMMENT = /\/\*[#@]\s*sourceMappingURL=(\S+?)\s*\*\//g;
const FETCH_TIMEOUT_MS = 10_000;
const SMALL_LENGTH = 4000;
const SHEETS_AT_A_STRETCH = 50;

const urlPathOf = ({ href }: PageSheet) => (href ? URL.parse(href)?.pathname : undefined);

export function createSheetCollector(page: Page, sources: Sources, readServed?: ReadServed): SheetCollector {
  const received = recent<{ text?: Promise<string | undefined> }>(64);
  const linked = recent<Promise<CollectedSheet>>(32);
  const inline = recent<Promise<CollectedSheet>>(3000);

  function onResponse(response: Response) {
    if (response.request().resourceType() !== "stylesheet" || !response.ok()) return;
    const href = response.url();
    const read = async () => (await readServed?.(href)) ?? response.text();
    received(href, () => ({})).text = read().catch(() => undefined);
    // Start fetching while the page loads. A failure is reported later, when the sheet is needed.
    collect({ href }, href)
      .then((sheet) => sheet.pack())
      .catch(() => undefined);
  }
  page.on("response", onResponse);

  async function fetchText(address: string, base: string): Promise<string | undefined> {
    const url = address.startsWith("data:") ? null : URL.parse(address, base);
    return (url && (await readServed?.(url.href))) ?? download(address, base);
  }

  async function textAt(href: string): Promise<string> {
    return (await received(href, () => ({})).text) ?? (await fetchText(href, href)) ?? "";
  }

  async function prepare(served: string, sheet: PageSheet, baseUrl: string): Promise<CollectedSheet> {
    const mapUrl = [...served.matchAll(MAP_COMMENT)].at(-1)?.[1];
    const text = served.replace(MAP_COMMENT, "");
    const map = mapUrl && (await fetchText(mapUrl, sheet.href ?? baseUrl));
    const conditions = sheet.media ? [`@media ${sheet.media}`] : undefined;
    const outer = { conditions, fromProps: sheet.fromProps || undefined };
    const parse = once(() =>
      parseSheet(text, createLocator({ text, map, file: sheet.file, urlPath: urlPathOf(sheet) }, sources), outer),
    );
    return {
      conditions: [...(conditions ?? []), ...conditionsIn(text)],
      small: !sheet.href && text.length < SMALL_LENGTH,
      parse,
      pack: once(async () => packSheet(await parse())),
    };
  }

  async function collect(sheet: PageSheet, baseUrl: string): Promise<CollectedSheet> {
    const served = sheet.href ? await textAt(sheet.href) : (sheet.text ?? "");
    const key = createHash("sha1")
      .update(`${sheet.media}|${sheet.file}|${urlPathOf(sheet)}|`)
      .update(served)
      .digest("base64");
    return (sheet.href ? linked : inline)(key, () => prepare(served, sheet, baseUrl));
  }

  return { collect, stop: () => void page.off("response", onResponse) };
}

export async function packSheets(sheets: readonly CollectedSheet[]): Promise<PackedSheet[]> {
  const packed: PackedSheet[] = [];
  let run: Sheet[] = [];
  for (const [at, sheet] of sheets.entries()) {
    if (at % SHEETS_AT_A_STRETCH === 0) await breathe();
    if (sheet.small) run.push(await sheet.parse());
    else packed.push(await sheet.pack());
    if (run.length > 0 && !sheets[at + 1]?.small) {
      const keyframes = Object.assign({}, ...run.map((one) => one.keyframes));
      packed.push(
        await packSheet({ layers: run.flatMap((s) => s.layers), rules: run.flatMap((s) => s.rules), keyframes }),
      );
      run = [];
    }
  }
  return packed;
}

/** Asks only the origin of `base`, with no credentials, and follows no redirect. Returns undefined when that fails. */
async function download(address: string, base: string): Promise<string | undefined> {
  const base64 = /^data:[^,]*;base64,/.exec(address);
  if (base64) return Buffer.from(address.slice(base64[0].length), "base64").toString();
  try {
    const url = new URL(address, base);
    if (url.protocol !== "data:" && url.origin !== new URL(base).origin) return undefined;
    url.username = url.password = "";
    const response = await fetch(url, {
      redirect: "error",
      signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
      dispatcher: url.protocol === "data:" ? undefined : proxyAgentFor(url),
    });
    const text = await response.text();
    return response.ok ? text : undefined;
  } catch {
    return undefined;
  }
}
