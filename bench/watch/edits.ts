import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import type { Change } from "../../demo/changes/change.js";

/** Each with the text after which a declaration can stand. */
const BLOCKS = [
  ["src/dashboard/CardTitle.styled.tsx", "  white-space: nowrap;\n"],
  ["src/dashboard/DashCard.styled.tsx", "  box-shadow: 0 1px 3px var(--mb-color-shadow);\n"],
  ["src/ui/EntityHeader.module.css", "  line-height: 28px;\n"],
] as const;
const IMPORTER = "src/dashboard/CardTitle.tsx";

/** The last two change no pixel. */
const DECLARATIONS = [
  (size: number) => `letter-spacing: ${size / 10}px`,
  (size: number) => `padding-left: ${size}px`,
  (size: number) => `color: rgb(${size * 5} 90 120)`,
  (size: number) => `z-index: ${size}`,
  (size: number) => `--unused: ${size}`,
];

export interface Edit {
  kind: "edit" | "revert" | "new file";
  change: Change;
}

/** Each alters the tree that the ones before it leave. */
export function seededEdits(root: string, count: number, seed: number): Edit[] {
  const committed = new Map(
    [IMPORTER, ...BLOCKS.map(([file]) => file)].map((file) => [file, readFileSync(join(root, file), "utf8")]),
  );
  const draws = fc.record({
    kind: fc.constantFrom("edit", "edit", "edit", "revert", "revert", "new file"),
    block: fc.constantFrom(...BLOCKS),
    declare: fc.constantFrom(...DECLARATIONS),
    size: fc.integer({ min: 1, max: 30 }),
  });
  let stylesheet: string | undefined;
  const edited = new Set<string>();

  return fc
    .sample(draws, { numRuns: count, seed, unbiased: true })
    .map(({ kind, block: [file, line], declare, size }, at) => {
      const declaration = `  ${declare(size)}; /* ${at} */\n`;
      if (kind === "new file") {
        const earlier = stylesheet && { [stylesheet]: null };
        stylesheet = `src/dashboard/added-${at}.css`;
        const importer = `import "./added-${at}.css";\n${committed.get(IMPORTER)}`;
        return { kind, change: { [stylesheet]: `h3 {\n${declaration}}\n`, [IMPORTER]: importer, ...earlier } };
      }
      if (kind === "revert" && edited.delete(file)) return { kind, change: { [file]: committed.get(file)! } };
      edited.add(file);
      return { kind: "edit", change: { [file]: committed.get(file)!.replace(line, line + declaration) } };
    });
}
