import { basename } from "node:path";
import { parentsOf } from "../common/parents.js";
import { listed } from "../common/text.js";
import type { Difference } from "./differences.js";
import { isOwnLog, isSameFile } from "./own-files.js";
import { enclosing, shownPath } from "./paths.js";
import type { Survey } from "./survey.js";

interface Surroundings {
  survey: Survey;
  own: Set<string>;
  repositories: string[];
  twins: Set<string>;
}

/** Separates the differences that are safe to swap from those that stay as they are on both sides. */
export function leaveInPlace(
  differences: Difference[],
  { survey, own, repositories, twins }: Surroundings,
): { swapped: Difference[]; warnings: string[] } {
  const left = new Map<string, string[]>();
  const warn = (reason: string, path: string) => {
    if (!left.has(reason)) left.set(reason, []);
    left.get(reason)!.push(shownPath(path));
  };
  for (const path of repositories) warn(survey.submodules.has(path) ? "Submodules" : "Nested repositories", path);

  // Where the base has a file and the working tree a folder, the whole folder would have to move.
  const pinnedFolders = new Set([...own, ...survey.submodules, ...repositories, ...survey.hidden].flatMap(parentsOf));
  const reasonToLeave = ({ path }: Difference) => {
    if (enclosing(path, survey.hidden)) return "Files marked assume-unchanged or skip-worktree";
    if (twins.has(path)) return "Files renamed only in letter case";
    if (pinnedFolders.has(path)) return "Paths that changed between file and folder, and hold files that must stay,";
    return undefined;
  };

  const swapped = differences.filter((difference) => {
    // Leave .gitignore in place. Without its rules, `git clean` would delete the user's .env.
    if (basename(difference.path) === ".gitignore" || own.has(difference.path) || isOwnLog(difference.disk))
      return false;
    const reason = reasonToLeave(difference);
    if (reason) warn(reason, difference.path);
    return !reason;
  });
  const warnings = [...left].map(
    ([reason, paths]) => `${reason} stay in place, so their changes are not compared: ${listed(paths)}.`,
  );
  return { swapped, warnings };
}

/** Paths that name one and the same file, as Card.tsx and card.tsx do on a file system that ignores case. */
export function findTwins(candidates: Difference[]): Set<string> {
  const seen = new Map<string, Difference>();
  const twins = new Set<string>();
  for (const candidate of candidates) {
    const folded = candidate.path.normalize().toLowerCase();
    const other = seen.get(folded);
    if (other && isSameFile(candidate.disk, other.disk)) twins.add(candidate.path).add(other.path);
    seen.set(folded, candidate);
  }
  return twins;
}
