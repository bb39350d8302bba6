// Each rule assumes something about the app, and applies only if that is true.
import type { FileChange } from "../model/file-change.js";
import type { Repository } from "./repository.js";

export interface Premises {
  /** Its colours are `--mb-color-*` tokens, and its scales are Metabase's. */
  isMetabase: boolean;
  /** It has Mantine to migrate to. */
  hasMantine: boolean;
}

const SOURCES = ["*.css", "*.scss", "*.ts", "*.tsx", "*.js", "*.jsx", "*package.json"];

export async function readPremises(changes: readonly FileChange[], repository: Repository): Promise<Premises> {
  const has = async (...texts: string[]) =>
    changes.some(({ before, after }) => texts.some((text) => before?.includes(text) || after?.includes(text))) ||
    (await repository.search(texts, SOURCES)).length > 0;
  const isMetabase = await has("--mb-color-", '"metabase/ui"', '"metabase/css/');
  return { isMetabase, hasMantine: isMetabase || (await has("@mantine/core")) };
}

export function holdsFor(rule: string, { isMetabase, hasMantine }: Premises): boolean {
  return rule === "raw-color" || rule === "undefined-token" ? isMetabase : hasMantine;
}
