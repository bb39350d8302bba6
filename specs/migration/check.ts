import { checkChanges } from "../../src/migration/check-changes.js";
import { surveyRepository } from "../../src/migration/survey.js";

/** What makes a checkout Metabase's. */
const METABASE = {
  "theme/colors.ts":
    'export const colors = { brand: "", text: "", border: "", "text-primary": "" }; `--mb-color-${name}`',
  "css/breakpoints.css":
    "@custom-media --breakpoint-min-sm (min-width: 40em); @custom-media --breakpoint-min-md (min-width: 60em);",
};

/** Runs the checklist on the step from one tree to another. A tree maps paths to texts. */
export async function check(before, after, tokens = undefined, rest = METABASE) {
  const changes = Object.keys({ ...before, ...after })
    .filter((path) => before[path] !== after[path])
    .map((path) => ({
      path,
      before: before[path] ?? null,
      after: after[path] ?? null,
      status: path in before ? (path in after ? "modified" : "deleted") : "added",
    }));
  const tree = { ...rest, ...after };
  const isWithin = (path, patterns) => !patterns?.[0].includes("icase") || /color|theme/.test(path);
  const survey = await surveyRepository(changes, {
    search: async (texts, within) =>
      Object.keys(tree).filter((path) => isWithin(path, within) && texts.some((text) => tree[path].includes(text))),
    read: (path) => tree[path],
    aliasesOf: () => [],
  });
  return (await checkChanges(changes, survey, tokens)).findings;
}

export async function places(before, after) {
  return (await check(before, after)).map(({ rule, file, line }) => `${rule} ${file}:${line}`);
}
