// Reads the checkout's conventions: its imports, tokens and breakpoints.
import { posix } from "node:path";
import { distinct } from "../common/grouping.js";
import { customMediaIn } from "../migration/ledger/media.js";
import { readPremises } from "../migration/premises.js";
import { evaluate } from "../migration/reading/evaluate.js";
import { moduleScope } from "../migration/reading/names.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { textOf, THEME_SCALES } from "../migration/reading/values.js";
import type { Repository } from "../migration/repository.js";
import { definedTokens } from "../migration/rules/undefined-token.js";
import { keyName } from "../migration/script.js";
import { readTokens, type Tokens } from "../migration/tokens.js";

export interface Conventions {
  /**
   * Where a file gets Mantine from. Returns undefined if there is none, or if something renders the file with no
   * provider.
   */
  mantineFor(file: string): string | undefined;
  /** How many imports to follow from code that renders without a Mantine provider. */
  classJoiner: string | undefined;
  /** Whether colours have to be `--mb-color-*` tokens. */
  hasColourTokens: boolean;
  colours: ReadonlySet<string>;
  scales: Tokens["scales"];
  /** The keys of the theme's breakpoints, by their length, such as `40em`. */
  breakpoints: ReadonlyMap<string, string>;
  /** The custom media that a module can use with no import, by their query without spaces. */
  customMedia: ReadonlyMap<string, string>;
}

const METABASE_UI = "metabase/ui";
const SCRIPTS = ["*.ts", "*.tsx", "*.js", "*.jsx"];
const NOT_THE_APP = [":!*.spec.*", ":!*.test.*", ":!*.stories.*"];
const RENDERS_ALONE =
  /import \{[^}]*\b(render|renderToString|renderToStaticMarkup)\b[^}]*\} from ["'](@testing-library\/react|react-dom\/server)/;
/** How many imports away from such a renderer a file still counts as rendered by it. */
const FARTHEST_RENDERED = 4;

/** @param files The files with styled components, and those that they take styles from. */
export async function readConventions(files: string[], repository: Repository, tree: SourceTree): Promise<Conventions> {
  const colourNames = files.flatMap((file) =>
    Array.from(tree.read(file)?.matchAll(/(?:--mb-color-|["'])([a-z][\w-]*)/g) ?? [], ([, name]) => name!),
  );
  const [premises, colours, themes, sheets, manifests, withJoiner, renderers] = await Promise.all([
    readPremises([], repository),
    definedTokens(colourNames, repository),
    repository.search(["createTheme", "MantineThemeOverride"], [...SCRIPTS, ...NOT_THE_APP]),
    repository.search(["(--", "@custom-media"], ["*.css"]),
    repository.search(['"classnames"', '"clsx"'], ["*package.json"]),
    repository.search(['from "classnames"', "from 'classnames'"], SCRIPTS),
    repository.search(["@testing-library/react", "react-dom/server"], SCRIPTS),
  ]);
  const theme =
    themes.map((file) => themeIn(file, tree)).sort((a, b) => b.size - a.size)[0] ?? new Map<string, string>();
  const entriesOf = (prefix: string) => [...theme].filter(([name]) => name.startsWith(prefix));
  const ui = files[0] && tree.resolve(files[0], METABASE_UI);
  const alone = reachedFrom(
    renderers.filter(
      (file) => RENDERS_ALONE.test(tree.read(file)!) && !/(Mantine|Theme)Provider/.test(tree.read(file)!),
    ),
    tree,
    ui,
  );
  const dependsOn = (name: string) => manifests.some((file) => tree.read(file)!.includes(`"${name}"`));

  return {
    mantineFor(file) {
      if (!premises.hasMantine || alone.has(file)) return undefined;
      // The library cannot import itself.
      return ui && !file.startsWith(`${posix.dirname(ui)}/`) ? METABASE_UI : "@mantine/core";
    },
    classJoiner: withJoiner.length > 0 ? "classnames" : ["classnames", "clsx"].find(dependsOn),
    hasColourTokens: premises.isMetabase,
    colours,
    scales: readTokens(Object.fromEntries(entriesOf("--")), false).scales,
    breakpoints: new Map(entriesOf("breakpoints ").map(([name, length]) => [length, name.split(" ")[1]!])),
    customMedia: sharedCustomMedia(sheets.map((file) => tree.read(file) ?? "")),
  };
}

/** The lengths of a Mantine theme: each token by its custom property, and each breakpoint as `breakpoints sm`. */
function themeIn(file: string, tree: SourceTree): Map<string, string> {
  const lengths = new Map<string, string>();
  for (const node of tree.scriptAt(file)?.nodes ?? []) {
    const key = node.type === "ObjectProperty" ? (keyName(node.key, node.computed) ?? "") : "";
    if (node.type !== "ObjectProperty" || !(Object.hasOwn(THEME_SCALES, key) || key === "breakpoints")) continue;
    const scale = evaluate(node.value, moduleScope(tree, file))[0]?.value;
    for (const [step, { read }] of scale?.kind === "object" ? scale.entries : []) {
      const name = key === "breakpoints" ? `${key} ${step}` : `--mantine-${THEME_SCALES[key]}-${step}`;
      lengths.set(name, textOf(read()[0]!.value));
    }
  }
  return lengths;
}

/**
 * Finds global custom media. If a stylesheet uses one without defining or importing it, the build must provide them
 * everywhere.
 */
function sharedCustomMedia(sheets: string[]): Map<string, string> {
  const isShared = sheets.some((css) => /@media[^{]*\(--/.test(css) && !/@custom-media|@import/.test(css));
  return new Map(
    (isShared ? sheets : []).flatMap(customMediaIn).map(([name, query]) => [query.replace(/\s/g, ""), name]),
  );
}

/**
 * Finds the files that these roots render without a provider. A Mantine component would throw there, unlike a styled
 * tag.
 */
function reachedFrom(roots: string[], tree: SourceTree, ui: string | undefined): Set<string> {
  const reached = new Set(roots);
  let edge = roots;
  for (let distance = 0; distance < FARTHEST_RENDERED; distance++) {
    const next = edge.flatMap((file) =>
      Array.from(tree.read(file)?.matchAll(/\bfrom ["']([^"']+)/g) ?? [], ([, source]) => tree.resolve(file, source!)),
    );
    // Stop at a file that already uses Mantine. It must have a provider, or it would throw today.
    edge = distinct(next).filter(
      (file): file is string =>
        file !== undefined &&
        file !== ui &&
        !reached.has(file) &&
        !/<(Box|Flex|Stack|Group|Text|Icon|Button)\b/.test(tree.read(file)!),
    );
    for (const file of edge) reached.add(file);
  }
  return reached;
}
