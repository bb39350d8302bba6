import { checkChangedLines, checkRepository } from "../../src/migration/check-changes.js";

/** Runs the checklist on the step from one tree to another. A tree maps paths to texts. */
export async function check(before, after, tokens = undefined) {
  const changes = Object.keys({ ...before, ...after })
    .filter((path) => before[path] !== after[path])
    .map((path) => ({
      path,
      before: before[path] ?? null,
      after: after[path] ?? null,
      status: path in before ? (path in after ? "modified" : "deleted") : "added",
    }));
  const leftovers = await checkRepository(changes, {
    search: async (texts) => Object.keys(after).filter((path) => texts.some((text) => after[path].includes(text))),
    read: async (path) => after[path],
  });
  return checkChangedLines(changes, tokens, leftovers);
}

export async function places(before, after) {
  return (await check(before, after)).map(({ rule, file, line }) => `${rule} ${file}:${line}`);
}
