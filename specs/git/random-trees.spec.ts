import { lstatSync, mkdirSync } from "node:fs";
import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { pop } from "../../src/git/pop.js";
import { filesOf, fingerprint, makeRepository } from "../support/repository.js";
import { setAside } from "./fixtures.js";

// So few names that files, links and folders keep taking each other's places.
const path = fc.array(fc.constantFrom("a", "a.b", "é [x]"), { minLength: 1, maxLength: 3 });
const kind = fc.constantFrom("file", "file", "private", "executable", "link", "folder", "delete");
const edit = fc.record({ path, kind, text: fc.constantFrom("", "one\n", "two\r\n", "\0") });
const edits = fc.array(edit, { minLength: 1, maxLength: 6 });
const history = fc.record({ base: edits, committed: edits, staged: edits, unstaged: edits, useBase: fc.boolean() });

function apply(repo, list) {
  for (const { path: parts, kind, text } of list) {
    const path = parts.join("/");
    for (let depth = 1; depth < parts.length; depth++) {
      const parent = parts.slice(0, depth).join("/");
      if (!lstatSync(repo.path(parent), { throwIfNoEntry: false })?.isDirectory()) repo.write({ [parent]: null });
      mkdirSync(repo.path(parent), { recursive: true });
    }
    repo.write({ [path]: null });
    if (kind === "folder") mkdirSync(repo.path(path));
    else if (kind === "link") repo.link(path, text ? "a" : "nowhere");
    else if (kind !== "delete") repo.write({ [path]: text });
    if (kind === "private") repo.chmod(path, 0o600);
    if (kind === "executable") repo.chmod(path, 0o755);
  }
}

/** The files as git sees them: no folders, and of the mode only the executable bit. */
function gitView(root) {
  const leaves = Object.entries(filesOf(root)).filter(([, entry]) => !entry.endsWith("folder"));
  return Object.fromEntries(leaves.map(([path, entry]) => [path, entry.replace(/^6\d\d/, "644")]));
}

test("any history and edits show exactly the base, then come back exactly", async () => {
  // For a longer search, set PROPERTY_RUNS and pass --timeout 0.
  const property = fc.asyncProperty(history, async ({ base, committed, staged, unstaged, useBase }) => {
    const repo = makeRepository();
    try {
      const views = [base, committed].map((list) => {
        apply(repo, list);
        repo.commit();
        return gitView(repo.root);
      });
      apply(repo, staged);
      repo.git("add", "--all");
      apply(repo, unstaged);

      const { before, checkout } = await setAside(repo, { base: useBase ? "HEAD~" : "HEAD" });
      expect(gitView(repo.root)).toEqual(views[useBase ? 0 : 1]);
      expect((await pop(checkout)).disturbances).toEqual([]);
      expect(fingerprint(repo.root)).toEqual(before);
    } finally {
      repo.remove();
    }
  });
  await fc.assert(property, { seed: 20_260_131, numRuns: Number(process.env.PROPERTY_RUNS ?? 12) });
});
