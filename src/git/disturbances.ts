// Tells the user what else happened in the checkout while their work was set aside.
import { join } from "node:path";
import { counted, listed, printable } from "../common/text.js";
import { type Checkout, type Head, readHead } from "./checkout.js";
import { leavesOf, statUnder } from "./disk.js";
import type { Journal, Places } from "./journal.js";
import { enclosing, shownPath } from "./paths.js";
import { gitRecords } from "./run-git.js";
import { gitCommandLine } from "./shell-command.js";
import { ENTRY_MESSAGE, listEntries, type StashEntry } from "./stash-entry.js";
import { pathsBetween } from "./survey.js";

const MOST_EDITS_NAMED = 10;
const MEANWHILE = "while your work was set aside";

/** Lists the kept edits from the disk, so that those kept by an earlier, killed recovery are reported too. */
export function describeKeptEdits({ root, kept }: Places, { id }: Journal): string[] {
  const folder = join(kept, id);
  const files = leavesOf(folder);
  const sentences = files.slice(0, MOST_EDITS_NAMED).map((file) => {
    const path = file.slice(folder.length).replace(/^\/\d+\//, "");
    const sentence = `${shownPath(path)} was written ${MEANWHILE}. It is back as you had it before the run, and the newer version is kept at ${shownPath(file)}.`;
    if (!statUnder(root, path)?.isFile()) return sentence;
    return `${sentence} To compare the two:${gitCommandLine(root, ["diff", "--no-index", "--", path, file])}`;
  });
  const more = files.length - sentences.length;
  return more > 0 ? [...sentences, `The same goes for ${counted(more, "more file")}, kept in ${folder}.`] : sentences;
}

export function describeOvertaken(paths: string[]): string[] {
  if (paths.length === 0) return [];
  return [
    `Something else deleted or brought back ${listed(paths.map(shownPath))} ${MEANWHILE}, so "before" may not show the base. Your files are back as you had them.`,
  ];
}

export function describeMissing(paths: string[], { originals }: Places, { entry, head }: Journal): string[] {
  if (paths.length === 0) return [];
  const where = entry ? `The stash entry ${entry} holds your uncommitted work` : "No work was uncommitted";
  return [
    `Something removed the originals of ${listed(paths.map(shownPath))} from ${originals}, so they could not be put back. ${where}; committed work is in ${head.commit}.`,
  ];
}

/** Sets `needsEntry` if our stash entry now holds the only copy of something that was staged. */
export async function describeGitActivity(
  checkout: Checkout,
  journal: Journal,
): Promise<{ sentences: string[]; needsEntry: boolean }> {
  const { root } = checkout;
  const swapped = new Set(
    journal.steps.filter(({ base, original }) => base !== "folder" || original).map((s) => s.path),
  );
  // Exit code 128 is accepted, because git may prune the recorded tree once the user has dropped our entry.
  const indexChanges = ["diff-index", "--cached", "--ita-invisible-in-index", "--name-only", "-z", journal.staged];
  const [head, entries, changes] = await Promise.all([
    readHead(checkout),
    listEntries(root),
    gitRecords(root, [...indexChanges, "--"], { accept: [128] }),
  ]);

  let restaged = within(swapped, changes);
  const sentences = describeOtherEntries(root, journal, entries);
  if (head.commit !== journal.head.commit || head.branch !== journal.head.branch) {
    sentences.push(await describeMovedHead(root, journal.head, head, swapped));
    // Moving HEAD also resets the index. That loses something only where the user had staged changes.
    const staged = new Set(restaged.length > 0 ? await pathsBetween(root, journal.head.commit, journal.staged) : []);
    restaged = restaged.filter((path) => staged.has(path));
  }
  const needsEntry = restaged.length > 0 && entries.some(({ id }) => id === journal.entry);
  if (restaged.length > 0) {
    const kept = needsEntry ? " Our stash entry is kept, since it holds what you had staged; drop it afterwards." : "";
    sentences.push(
      `The staged version of ${listed(restaged.map(shownPath))} changed ${MEANWHILE}.${kept} To stage what you had before:${gitCommandLine(root, stageFrom(journal.staged, restaged))}`,
    );
  }
  return { sentences, needsEntry };
}

async function describeMovedHead(
  root: string,
  before: Journal["head"],
  now: Head,
  swapped: Set<string>,
): Promise<string> {
  if (now.branch === before.branch && now.commit) {
    return `HEAD moved from ${before.commit.slice(0, 10)} to ${now.commit.slice(0, 10)} ${MEANWHILE}, so a commit made then may lack that work, or undo it. Your files are back as you had them. To see what came in:${gitCommandLine(root, ["diff", "--stat", before.commit, now.commit])}`;
  }
  const name = ({ branch, commit }: Head) => printable(branch ?? `commit ${commit?.slice(0, 10)}`);
  const commands = await commandsToReturn(root, before, now, swapped);
  return `The checkout was switched from ${name(before)} to ${name(now)} ${MEANWHILE}. Your files are back, as uncommitted changes on ${name(now)}. To return with them:${gitCommandLine(root, ...commands)}`;
}

/**
 * Builds the commands that return to the first branch with the user's edits. A plain switch would refuse an edited file
 * that differs between the branches, and a forced one would erase it.
 */
async function commandsToReturn(
  root: string,
  before: Journal["head"],
  now: Head,
  swapped: Set<string>,
): Promise<string[][]> {
  const goBack = before.branch ? ["switch", before.branch] : ["switch", "--detach", before.commit];
  const between = async (...flags: string[]) =>
    now.commit ? within(swapped, await pathsBetween(root, before.commit, now.commit, flags)) : [];
  const differing = await between();
  if (differing.length === 0) return [goBack];
  // If the other branch tracks a file that the user created, it must be renamed during the switch.
  const clashing = (await between("--diff-filter=A")).filter((path) => statUnder(root, path)?.isDirectory() === false);
  // The other files survive the switch once the index holds the first branch's version of them.
  const alignIndex = stageFrom(before.commit, differing);
  return [
    ...clashing.map((path) => ["mv", "--", path, `${path}.mine`]),
    alignIndex,
    goBack,
    ...clashing.map((path) => ["mv", "--", `${path}.mine`, path]),
    ...(clashing.length > 0 ? [stageFrom(before.commit, clashing)] : []),
  ];
}

function within(swapped: Set<string>, paths: string[]): string[] {
  return paths.filter((path) => enclosing(path, swapped));
}

function describeOtherEntries(root: string, journal: Journal, entries: StashEntry[]): string[] {
  const isFromHere = ({ message }: StashEntry) => {
    // A stash made on another branch comes from another worktree, and does not affect our files.
    const branch = /^(?:WIP on|On) ([^:]+):/.exec(message)?.[1];
    return message !== ENTRY_MESSAGE && (!branch || branch === (journal.head.branch ?? "(no branch)"));
  };
  return entries
    .filter((entry) => !journal.earlierEntries.includes(entry.id) && isFromHere(entry))
    .map(
      ({ id, message }) =>
        `Another stash ("${printable(message)}") was made ${MEANWHILE}. It is still in the stash list, and may hold files as the base has them. To see it:${gitCommandLine(root, ["stash", "show", "--patch", id])}`,
    );
}

function stageFrom(tree: string, paths: string[]): string[] {
  return ["--literal-pathspecs", "reset", "--quiet", tree, "--", ...paths];
}
