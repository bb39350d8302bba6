import { openCodemod } from "../../src/codemod/plan.js";

const METABASE = {
  "package.json": '{ "dependencies": { "classnames": "2" } }',
  "src/metabase/ui/index.ts": 'export * from "@mantine/core";',
  "src/metabase/ui/colors.ts": 'export const palette = { "brand": "blue", "error": "red" };',
  "src/metabase/ui/theme.ts": `import { createTheme, rem } from "@mantine/core";
    export const theme = createTheme({ spacing: { sm: rem(8), md: rem(16) }, breakpoints: { md: "60em" } });`,
  "src/metabase/media.css": "@custom-media --breakpoint-min-md (min-width: 60em);",
  "src/metabase/old.module.css": "@media (--breakpoint-min-md) { .a { color: var(--mb-color-brand) } }",
};

export const FOLDER = "src/metabase/card/";
export const EMOTION = 'import { css, keyframes } from "@emotion/react";\nimport styled from "@emotion/styled";\n';

/** Converts the files of one folder, in memory. */
export async function convertFiles(own, { snaps = false, around = METABASE, forms = new Map() } = {}) {
  const files = { ...around, ...Object.fromEntries(Object.entries(own).map(([name, text]) => [FOLDER + name, text])) };
  const isWithin = (path, patterns) =>
    patterns.length === 0 || patterns.some((one) => one.startsWith(":(icase)") || path.endsWith(one.replace("*", "")));
  const repository = {
    list: async () => Object.keys(files),
    read: (path) => files[path],
    aliasesOf: (_, source) => [`src/${source}`],
    search: async (texts, within = []) =>
      Object.keys(files).filter(
        (path) =>
          isWithin(path, within) &&
          !(within[0]?.startsWith(":(icase)") && !/colors|theme/.test(path)) &&
          texts.some((text) => files[path].includes(text)),
      ),
  };
  const codemod = await openCodemod(
    Object.keys(own).map((name) => FOLDER + name),
    repository,
  );
  const { texts, left } = codemod.plan({ snaps, forms, putBack: new Map() });
  return {
    files: Object.fromEntries([...texts].map(([path, text]) => [path.replace(FOLDER, ""), text])),
    left: Object.fromEntries([...left].map(([{ name }, reason]) => [name, reason])),
  };
}

const squeezed = (text) => text?.replace(/\s+/g, " ").trim();

/** Gives the new JSX and the module, each on one line. */
export async function convert(definitions, jsx, options?) {
  const names = Array.from(definitions.matchAll(/export const (\w+)/g), ([, name]) => name);
  const { files, left } = await convertFiles(
    {
      "Card.styled.tsx": EMOTION + definitions,
      "Card.tsx": `import { ${names.join(", ")} } from "./Card.styled";\n\nexport const Card = ${options?.head ?? "() =>"} ${jsx};\n`,
      ...options?.files,
    },
    options,
  );
  return {
    jsx: squeezed(/=> (<[^]*);/.exec(files["Card.tsx"])?.[1]),
    css: squeezed(files["Card.module.css"]),
    files,
    left,
  };
}
