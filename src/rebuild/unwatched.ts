import { listed, printable } from "../common/text.js";

const BACKEND = /\.(clj|cljc|java)$|^resources\/migrations\/|(^|\/)deps\.edn$/;
const CLOJURE_TESTS = /(^|\/)test\/.*\.clj[cs]?$/;

const UNWATCHED = [
  {
    files: /\.clj[cs]$/,
    what: "ClojureScript",
    why: "`bun run dev` and `bun run build-hot` compile it only once, so unless a ClojureScript watcher is running, both sides show the same version.",
  },
  {
    files: BACKEND,
    what: "Backend code",
    why: "Unless the backend reloads it, both sides run the same version. To compare two backends, use --before-url.",
  },
  {
    files: /(^|\/)(package\.json|package-lock\.json|bun\.lockb?|yarn\.lock|pnpm-lock\.yaml)$|^patches\/.*\.patch$/,
    what: "The list of dependencies",
    why: "Nothing is reinstalled, so both sides use the packages that are installed now.",
  },
  {
    files:
      /(^|\/)((rspack|webpack|vite|babel|postcss)\.([\w-]+\.)*config\.(\w+\.)*([cm]?[jt]s|json)|\.(swcrc|babelrc|browserslistrc))$|^frontend\/build\//,
    what: "Bundler configuration",
    why: "A dev server reads it when it starts, so both sides may be built with the same version.",
  },
];

/** One warning for each kind of changed file that a running dev server does not pick up. */
export function unwatchedWarnings(paths: string[]): string[] {
  return UNWATCHED.flatMap(({ files, what, why }) => {
    const changed = shipped(paths).filter((path) => files.test(path));
    return changed.length > 0 ? [`${what} changed (${printable(listed(changed))}). ${why}`] : [];
  });
}

/** Whether the change can alter what the API answers. */
export function touchesBackend(paths: string[]): boolean {
  return shipped(paths).some((path) => BACKEND.test(path));
}

function shipped(paths: string[]): string[] {
  return paths.filter((path) => !CLOJURE_TESTS.test(path));
}
