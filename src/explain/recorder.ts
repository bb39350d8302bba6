// Records a tab's elements and styles while its side is served. Slow work is finished in the background.
import type { Frame, Page } from "@playwright/test";
import { UserError } from "../common/user-error.js";
import type { FileChange } from "../model/file-change.js";
import type { Side } from "../model/sides.js";
import { frameName, type PackedSheet, writeObservation } from "./observation-store.js";
import { OBSERVATION_VERSION } from "./observation.js";
import { PROPERTIES } from "./properties.js";
import { readSources } from "./record/locate-declarations.js";
import { conditionsThatHold, type PageReading, type PageRequest, readPage } from "./record/read-page.js";
import { type CollectedSheet, createSheetCollector, packSheets, type ReadServed } from "./record/sheet-collector.js";

export interface RecorderOptions {
  dir: string;
  /** The repository's root, if there is one. */
  root: string | undefined;
  changes: readonly FileChange[];
  side: Side;
  /** Gives a stylesheet or source map from a frozen build, since the server may be on the other side by now. */
  readServed?: ReadServed;
}

export interface Recorder {
  /** Call it right after a screenshot. When it resolves, the page and the served code may change. */
  observe(name: string): Promise<void>;
  /** Waits until everything is on disk, and throws if a write failed. */
  close(): Promise<void>;
}

/** What has been read of the document in one frame. */
interface DocumentState {
  known: PageRequest["known"];
  sheetsById: Map<number, CollectedSheet>;
  packed?: { ids: string; sheets: Promise<PackedSheet[]> };
}

const MOST_NODES = 50_000;
const MOST_PENDING_WRITES = 16;

/** Make it before the tab navigates, so that it sees the stylesheets arrive. */
export async function createRecorder(page: Page, options: RecorderOptions): Promise<Recorder> {
  const { dir, root, changes, side, readServed } = options;
  const sources = readSources(root, changes, side);
  const collector = createSheetCollector(page, sources, readServed);
  const pending = new Set<Promise<unknown>>();
  const failures: unknown[] = [];
  const documents = new WeakMap<Frame, DocumentState>();

  async function read(frame: Frame, { known }: DocumentState): Promise<PageReading> {
    // The id is random, because an earlier recorder may have left its id in the page.
    const request: PageRequest = { properties: [...PROPERTIES], newLoad: Math.random(), known, mostNodes: MOST_NODES };
    const json = await frame.evaluate(readPage, JSON.stringify(request));
    if (json !== null) return JSON.parse(json) as PageReading;
    throw new UserError(
      `The page has more than ${MOST_NODES.toLocaleString("en-US")} elements and texts, so causes cannot be told.`,
      "Check a page that shows fewer rows.",
    );
  }

  async function sheetsOf(reading: PageReading, state: DocumentState): Promise<CollectedSheet[]> {
    const { load, sheetIds, newSheets, baseUrl } = reading;
    const collected = await Promise.all(newSheets.map((sheet) => collector.collect(sheet, baseUrl)));
    if (load !== state.known.load) state.sheetsById = new Map();
    for (const [at, { id }] of newSheets.entries()) state.sheetsById.set(id, collected[at]!);
    state.known = { load, sheets: [...state.sheetsById.keys()].reduce((most, id) => Math.max(most, id + 1), 0) };
    return sheetIds.flatMap((id) => state.sheetsById.get(id) ?? []);
  }

  async function observeDocument(frame: Frame, name: string): Promise<void> {
    const state: DocumentState = documents.get(frame) ?? { known: { load: 0, sheets: 0 }, sheetsById: new Map() };
    documents.set(frame, state);
    const reading = await read(frame, state);
    const sheets = await sheetsOf(reading, state);
    const conditions = [...new Set(sheets.flatMap((sheet) => sheet.conditions))];
    const mountedFiles = reading.mountedFiles.flatMap((file) => sources.resolvePath(file) ?? []);
    const snapshot = {
      version: OBSERVATION_VERSION,
      nodes: reading.nodes,
      styles: reading.styles,
      sites: reading.sites.map((site) => ({ ...site, file: (site.file && sources.resolvePath(site.file)) ?? null })),
      mountedFiles: mountedFiles.length > 0 ? mountedFiles : null,
      conditions: conditions.length > 0 ? await frame.evaluate(conditionsThatHold, conditions) : [],
      hasBehaviours: true,
      frame: reading.frame,
    } as const;

    const ids = `${reading.load} ${reading.sheetIds}`;
    const packOnce = () =>
      state.packed?.ids === ids ? state.packed : (state.packed = { ids, sheets: packSheets(sheets) });
    const write: Promise<unknown> = writeObservation(dir, name, snapshot, () => packOnce().sheets)
      .catch((error: unknown) => failures.push(error))
      .finally(() => pending.delete(write));
    pending.add(write);
    if (pending.size > MOST_PENDING_WRITES) await Promise.race(pending);
  }

  return {
    async observe(name) {
      await observeDocument(page.mainFrame(), name);
      // Frames are read only to tell whether they show the change.
      const frames = changes.length > 0 ? page.mainFrame().childFrames() : [];
      const own = frames.filter(
        (frame) => frame.url() === "about:srcdoc" || frame.url().startsWith(`${new URL(page.url()).origin}/`),
      );
      for (const [at, frame] of own.entries()) await observeDocument(frame, frameName(name, at)).catch(() => {});
    },
    async close() {
      collector.stop();
      await Promise.all(pending);
      if (failures.length > 0) throw failures[0];
    },
  };
}
