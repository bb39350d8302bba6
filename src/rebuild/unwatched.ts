import { listed, printable } from "../common/text.js";

export interface UnwatchedKind {
  files: RegExp;
  what: string;
  /** Why a change to them may not show, as a sentence. */
  why: string;
}

const OF_ANY_APP: UnwatchedKind[] = [
  {
    files: /(^|\/)(package\.json|package-lock\.json|bun\.lockb?|yarn\.lock|pnpm-lock\.yaml)$|^patches\/.*\.patch$/,
    what: "The list of dependencies",
    why: "Nothing is reinstalled, so both sides use the packages that are installed now.",
  },
  {
    files:
      /(^|\/)((rspack|webpack|vite|babel|postcss)\.([\w-]+\.)*config\.(\w+\.)*([cm]?[jt]s|json)|\.(swcrc|babelrc|browserslistrc))$/,
    what: "Bundler configuration",
    why: "A dev server reads it when it starts, so both sides may be built with the same version.",
  },
];

export const isUnwatchedInAnyApp = (path: string) => OF_ANY_APP.some(({ files }) => files.test(path));

/** One warning for each kind of changed file that a running dev server does not pick up. */
export function unwatchedWarnings(paths: string[], ofThisApp: UnwatchedKind[]): string[] {
  return [...ofThisApp, ...OF_ANY_APP].flatMap(({ files, what, why }) => {
    const changed = paths.filter((path) => files.test(path));
    return changed.length > 0 ? [`${what} changed (${printable(listed(changed))}). ${why}`] : [];
  });
}
