import type { Stats } from "node:fs";
import { parentsOf } from "../common/parents.js";
import type { FileChange } from "../model/file-change.js";
import { blobIdOf, gitModeOf, hashFiles } from "./blobs.js";
import { linkTarget, paced, statUnder } from "./disk.js";
import { checkPathCount } from "./limits.js";
import { enclosing } from "./paths.js";
import type { Survey, TreeEntry } from "./survey.js";

/** A file or link that is on one side only, or is not the same on both. */
export interface Difference {
  path: string;
  status: FileChange["status"];
  base: TreeEntry | undefined;
  disk: Stats | undefined;
}

export interface Candidates {
  /** Files that may differ from the base. */
  files: Difference[];
  /** Submodules and nested repositories in which something may differ. */
  repositories: string[];
}

/** Checks on disk each path that git says may differ. It reads no content, so that limits can be checked first. */
export async function findCandidates(
  root: string,
  survey: Survey,
  isOurs: (path: string) => boolean = () => false,
): Promise<Candidates> {
  const listed = [...new Set([...survey.committed, ...survey.uncommitted])].filter((path) => !isOurs(path));
  checkPathCount(listed);
  const paths = [...new Set([...listed, ...survey.hidden, ...(await behindLinks(root, survey, listed))])].sort();

  const borders = new Set(survey.submodules);
  await paced(new Set(listed.flatMap((path) => [...parentsOf(path), path])), (place) => {
    if (statUnder(root, `${place}/.git`)) borders.add(place);
  });

  const repositories = new Set<string>();
  const files = await paced(paths, (path): Difference[] => {
    const repository = enclosing(path, borders);
    if (repository !== undefined) {
      repositories.add(repository);
      return [];
    }
    const base = survey.base.get(path);
    const stats = statUnder(root, path);
    const disk = stats?.isFile() || stats?.isSymbolicLink() ? stats : undefined;
    // A skip-worktree file that is absent is outside a sparse checkout, not deleted.
    if (!disk && (!base || survey.hidden.has(path))) return [];
    return [{ path, base, disk, status: !base ? "added" : disk ? "modified" : "deleted" }];
  });
  return { files: files.flat(), repositories: [...repositories] };
}

/** The base's files under a folder that is now a link. If the link loops, git does not list them as deleted. */
async function behindLinks(root: string, { base }: Survey, listed: string[]): Promise<string[]> {
  const isLink = await paced(listed, (path) => !base.has(path) && statUnder(root, path)?.isSymbolicLink());
  const links = new Set(listed.filter((_, at) => isLink[at]));
  return links.size > 0 ? [...base.keys()].filter((path) => enclosing(path, links)) : [];
}

/** Drops the candidates that git would store exactly as the base has them, such as a commit undone by hand. */
export async function confirmDifferences(root: string, candidates: Difference[]): Promise<Difference[]> {
  const alike = candidates.filter(({ base, disk }) => base && disk && base.mode === gitModeOf(disk));
  const files = alike.filter(({ disk }) => disk!.isFile()).map(({ path }) => path);
  const ids = new Map((await hashFiles(root, files)).map((id, at) => [files[at], id]));
  const same = new Set(
    alike.filter(({ path, base }) => base!.id === (ids.get(path) ?? blobIdOf(linkTarget(`${root}/${path}`), base!.id))),
  );
  return candidates.filter((candidate) => !same.has(candidate));
}
