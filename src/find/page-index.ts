// Remembers what each page rendered, so that a later run can go straight to the right one. It is only ever a hint.
import { randomUUID } from "node:crypto";
import { readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { isAction } from "../common/actions.js";
import { digestOf } from "../common/digest.js";
import { parseJson } from "../common/json.js";
import { keyOfSpot, type Spot } from "../model/search.js";
import type { Marks } from "./marks.js";

const MOST_SPOTS = 400;

const indexSchema = z.object({
  version: z.literal(1),
  spots: z.array(
    z.object({
      path: z
        .string()
        .regex(/^\/(?![/\\])\S*$/)
        .refine((path) => !isAction(path)),
      viewport: z.string(),
      clicks: z.array(z.object({ selector: z.string(), index: z.number().int(), label: z.string() })),
      marks: z.array(z.string()),
    }),
  ),
});

export interface PageIndex {
  /** By the key of the spot, the least recently visited first. */
  spots: Map<string, { spot: Spot; marks: Marks }>;
  record(spot: Spot, marks: Marks): void;
  save(): Promise<void>;
}

/** Opens the index of one app. If it is missing, damaged or of another version, an empty one is used. */
export async function openPageIndex(gitDir: string, appUrl: string): Promise<PageIndex> {
  const file = join(gitDir, `mb-visual-check.pages-${digestOf(appUrl).slice(0, 12)}.json`);
  const stored = indexSchema.safeParse(parseJson(await readFile(file, "utf8").catch(() => ""))).data?.spots ?? [];
  const spots: PageIndex["spots"] = new Map(
    stored.map(({ marks, ...spot }) => [keyOfSpot(spot), { spot, marks: new Set(marks) }]),
  );
  return {
    spots,
    record(spot, marks) {
      spots.delete(keyOfSpot(spot));
      spots.set(keyOfSpot(spot), { spot, marks });
    },
    async save() {
      const kept = [...spots.values()].slice(-MOST_SPOTS).map(({ spot, marks }) => ({ ...spot, marks: [...marks] }));
      const draft = `${file}.${randomUUID()}`;
      try {
        await writeFile(draft, JSON.stringify({ version: 1, spots: kept }));
        await rename(draft, file);
      } catch {
        // A failed write is harmless: the next run searches again.
        await rm(draft, { force: true }).catch(() => {});
      }
    },
  };
}
