import { statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { distinct } from "../common/grouping.js";
import { printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import { sourceTree } from "../migration/reading/source-tree.js";
import type { Repository } from "../migration/repository.js";
import { isScript } from "../migration/script.js";

/** The scripts with styled components among some files and folders. A component's file brings its `.styled` files. */
export async function chooseFiles(
  paths: string[],
  cwd: string,
  root: string,
  repository: Repository,
): Promise<string[]> {
  const [all, withEmotion] = await Promise.all([repository.list(), repository.search(["@emotion/styled"])]);
  const tree = sourceTree(repository, [], "after");
  const chosen = paths.flatMap((given) => {
    const path = relative(root, resolve(cwd, given)).split(sep).join("/");
    const isInside = (file: string) => path === "" || file === path || file.startsWith(`${path}/`);
    if (path.split("/")[0] === ".." || isAbsolute(path))
      throw new UserError(
        `${printable(given)} is outside this checkout.`,
        "Run the command from inside the checkout that holds it.",
      );
    // Git still lists a file that an earlier conversion has deleted.
    if (!all.some(isInside)) {
      const exists = statSync(resolve(cwd, given), { throwIfNoEntry: false });
      throw new UserError(
        `${printable(given)} ${exists ? "is empty or ignored by git" : "does not exist"}.`,
        "Name a file or folder of the app's source.",
      );
    }
    const imported = (tree.scriptAt(path)?.imports ?? []).flatMap(
      ({ source }) => (/\.styled(\.\w+)?$/.test(source) && tree.resolve(path, source)) || [],
    );
    return [...withEmotion.filter(isInside), ...imported].filter(isScript);
  });
  const broken = chosen.find((file) => !tree.scriptAt(file));
  if (broken) throw new UserError(`${printable(broken)} cannot be parsed.`, "Fix its syntax, then run again.");
  return distinct(chosen).sort();
}
