// Puts a finished run in the folder that the user chose, without touching any file that the tool did not write.
import { randomUUID } from "node:crypto";
import { access, constants, copyFile, mkdir, readdir, rename, rm, rmdir, stat, writeFile } from "node:fs/promises";
import { dirname, join, relative, resolve, sep } from "node:path";
import { parentsOf } from "../common/parents.js";
import { listed } from "../common/text.js";
import { codeOf, messageOf, UserError } from "../common/user-error.js";
import { OUTPUTS } from "./output-names.js";
import { entryAt, fingerprint, obstacleOnTheWay, readOwnFiles, RECORD, recordOwnFiles } from "./own-files.js";
import type { OwnFile } from "./own-files.js";

const IGNORE_FILE = ".gitignore";
const SHOT_NAME = /^(before|after|diff)-.+\.png$/;
const CHOOSE_ANOTHER = "Choose another folder with --out.";

/** Refuses, before any work is done, a folder that `publishRun` would refuse at the end. It creates nothing. */
export async function checkOutFolder(dir: string, pageFolders: readonly string[] = []): Promise<void> {
  await explainingSystemErrors(dir, async () => {
    await checkWritable(resolve(dir));
    const wanted: string[] = Object.values(OUTPUTS);
    for (const folder of pageFolders) {
      const entry = await entryAt(join(dir, folder));
      const names = entry?.isDirectory() ? await readdir(join(dir, folder)) : [];
      wanted.push(...names.filter((name) => SHOT_NAME.test(name)).map((name) => `${folder}/${name}`));
      if (entry && !entry.isDirectory()) wanted.push(folder);
    }
    await refuseToOverwrite(dir, wanted, await readOwnFiles(dir));
  });
}

/**
 * Moves the files of `stagingDir` into `outDir`, replacing any earlier run. If it refuses, nothing has moved.
 * @param staysWhole Set if someone may be reading the earlier run. Each file is then replaced atomically, and none is
 * ever missing.
 */
export async function publishRun(stagingDir: string, outDir: string, staysWhole = false): Promise<void> {
  await explainingSystemErrors(outDir, async () => {
    await checkWritable(resolve(outDir));
    const earlier = await readOwnFiles(outDir);
    const staged = await filesUnder(stagingDir);
    await refuseToOverwrite(outDir, staged, earlier);
    await mkdir(outDir, { recursive: true });

    const ignoreFiles = await stageIgnoreFiles(stagingDir, outDir, staged, earlier);
    // report.json is written last and removed first, so a folder that has one holds a whole run.
    const jsonLast = staged.toSorted((a, b) => Number(a === OUTPUTS.json) - Number(b === OUTPUTS.json));
    const files: OwnFile[] = [];
    for (const path of [...ignoreFiles, ...jsonLast]) files.push(await fingerprint(stagingDir, path));

    // Record the files of both runs first, so that the next run accepts the folder even if this one is killed.
    await recordOwnFiles(outDir, [...earlier, ...files]);
    if (!staysWhole) await removeFiles(outDir, earlier.toReversed());
    for (const { path } of files) await moveFile(join(stagingDir, path), join(outDir, path));
    if (staysWhole)
      await removeFiles(
        outDir,
        earlier.filter(({ path }) => !files.some((file) => file.path === path)),
      );
    await recordOwnFiles(outDir, files);
  });
}

async function explainingSystemErrors(dir: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (cause) {
    if (codeOf(cause) === undefined) throw cause;
    throw new UserError(`The run cannot be written to ${dir}: ${messageOf(cause)}.`, CHOOSE_ANOTHER, { cause });
  }
}

async function checkWritable(dir: string): Promise<void> {
  let nearest = dir;
  while (!(await entryAt(nearest)) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (!(await stat(nearest)).isDirectory()) {
    throw new UserError(`The run cannot be written to ${dir}: ${nearest} is not a folder.`, CHOOSE_ANOTHER);
  }
  await access(nearest, constants.W_OK | constants.X_OK);
}

async function refuseToOverwrite(dir: string, wanted: string[], own: OwnFile[]): Promise<void> {
  const ownPaths = new Set(own.map(({ path }) => path));
  const inTheWay = new Set<string>();
  for (const path of wanted) {
    const obstacle = await obstacleOnTheWay(dir, path);
    if (obstacle) inTheWay.add(obstacle);
    else if (!ownPaths.has(path) && (await entryAt(join(dir, path)))) inTheWay.add(path);
  }
  if (inTheWay.size === 0) return;
  throw new UserError(
    `The run would overwrite files in ${dir} that mb-visual-check did not write, or that were edited since: ${listed([...inTheWay])}.`,
    "Nothing there was changed. Move them away, or choose another folder with --out.",
  );
}

async function filesUnder(dir: string): Promise<string[]> {
  const entries = await readdir(dir, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile() && entry.name !== IGNORE_FILE && entry.name !== RECORD)
    .map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll(sep, "/"));
}

/** One ignore file at the top; if the user has their own there, one in each of the run's folders instead. */
async function stageIgnoreFiles(stagingDir: string, outDir: string, staged: string[], earlier: OwnFile[]) {
  const own = new Set([RECORD, ...earlier.flatMap(({ path }) => [path, ...parentsOf(path)])]);
  const isFree = async (path: string) => own.has(path) || !(await entryAt(join(outDir, path)));
  const prefixes = (await isFree(IGNORE_FILE))
    ? [""]
    : new Set(staged.flatMap((path) => parentsOf(path).slice(0, 1)).map((folder) => `${folder}/`));

  const written: string[] = [];
  for (const prefix of prefixes) {
    const ignoreFile = prefix + IGNORE_FILE;
    if (!(await isFree(ignoreFile))) continue;
    const patterns = (await holdsOnly(own, outDir, prefix))
      ? ["*"]
      : [ignoreFile, RECORD, ...staged]
          .filter((path) => path.startsWith(prefix))
          .map((path) => `/${path.slice(prefix.length).replace(/[\\*?[ ]/g, "\\$&")}`);
    await writeFile(join(stagingDir, ignoreFile), `${patterns.join("\n")}\n`);
    written.push(ignoreFile);
  }
  return written;
}

/** Stops at the first foreign entry, so a large tree is never walked. */
async function holdsOnly(own: Set<string>, dir: string, prefix: string): Promise<boolean> {
  if (!(await entryAt(join(dir, prefix)))) return true;
  for (const entry of await readdir(join(dir, prefix), { withFileTypes: true })) {
    const path = prefix + entry.name;
    if (!own.has(path) || (entry.isDirectory() && !(await holdsOnly(own, dir, `${path}/`)))) return false;
  }
  return true;
}

async function removeFiles(dir: string, files: OwnFile[]): Promise<void> {
  for (const { path } of files) await rm(join(dir, path), { force: true });
  const deepestFirst = [...new Set(files.flatMap(({ path }) => parentsOf(path)))].sort().reverse();
  for (const folder of deepestFirst) {
    if ((await readdir(join(dir, folder))).length === 0) await rmdir(join(dir, folder));
  }
}

async function moveFile(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  try {
    await rename(from, to);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    // Copy to a temporary name. A partial copy under the final name would not match the record, and would count as the
    // user's file.
    const draft = `${to}.${randomUUID()}`;
    try {
      await copyFile(from, draft, constants.COPYFILE_EXCL);
      await rename(draft, to);
    } finally {
      await rm(draft, { force: true });
    }
    await rm(from);
  }
}
