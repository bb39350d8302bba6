import { readFile, realpath, stat } from "node:fs/promises";
import { join, sep } from "node:path";
import { z } from "zod";
import { codeOf, messageOf, UserError } from "../common/user-error.js";
import { FORMAT_VERSION, type Report, reportSchema } from "../model/report.js";
import { isInnerPath } from "./inner-path.js";
import { IMAGE_FIELDS, OUTPUTS } from "./output-names.js";

const newerFormatSchema = z.object({ formatVersion: z.number().gt(FORMAT_VERSION) });

/**
 * An earlier run, with every image that it names present in its folder. Returns undefined only if there is no run at
 * all.
 */
export async function readStoredRun(dir: string): Promise<Report | undefined> {
  const file = join(dir, OUTPUTS.json);
  const damaged = (reason: string) =>
    new UserError(`${file} is damaged: ${reason}.`, "Make that run again, or fetch a complete copy of its folder.");

  let json: unknown;
  try {
    json = JSON.parse(await readFile(file, "utf8"));
  } catch (cause) {
    if (codeOf(cause) === "ENOENT") return undefined;
    if (cause instanceof SyntaxError) throw damaged(`it is not JSON (${cause.message})`);
    throw new UserError(
      `${file} cannot be read: ${messageOf(cause)}.`,
      `Name the folder of a run, the one that holds ${OUTPUTS.json}, and check its permissions.`,
      { cause },
    );
  }

  const newer = newerFormatSchema.safeParse(json);
  if (newer.success) {
    throw new UserError(
      `${file} has formatVersion ${newer.data.formatVersion}, and this mb-visual-check reads up to ${FORMAT_VERSION}.`,
      "Update mb-visual-check, or make that run again with this version.",
    );
  }

  const parsed = reportSchema.safeParse(json);
  if (!parsed.success) {
    const issues = parsed.error.issues.slice(0, 3);
    throw damaged(issues.map(({ path, message }) => `${z.core.toDotPath(path) || "its top"}: ${message}`).join("; "));
  }

  const root = await realpath(dir);
  for (const [index, comparison] of parsed.data.comparisons.entries()) {
    for (const field of IMAGE_FIELDS) {
      const path = comparison[field];
      const fault = path === null ? undefined : await imageFault(root, path);
      if (fault) throw damaged(`comparisons[${index}].${field} is ${JSON.stringify(path)}, which ${fault}`);
    }
  }
  return parsed.data;
}

async function imageFault(root: string, path: string): Promise<string | undefined> {
  if (!isInnerPath(path)) return "is not a path inside the run's folder";
  try {
    const target = await realpath(join(root, path));
    if (!target.startsWith(join(root, sep))) return "is a link that leaves the run's folder";
    return (await stat(target)).isFile() ? undefined : "is not a file";
  } catch (error) {
    return codeOf(error) === "ENOENT" ? "is missing" : `cannot be read (${messageOf(error)})`;
  }
}
