// The command is bundled with its libraries, since Node takes most of a second to load them as some 500 files.
// The package's exports stay unbundled.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** A bundled CommonJS library still calls `require` for Node's own modules. */
export const REQUIRE_IN_ESM = {
  js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);',
};

export async function bundleCommand(root) {
  const outdir = join(root, "dist/cli");
  // The compiler's own copy of these files would be shipped and never loaded.
  rmSync(outdir, { recursive: true });
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["src/cli/main.ts"],
    outdir,
    // Each `import()` stays a file of its own, so that --help loads next to nothing.
    splitting: true,
    chunkNames: "part-[hash]",
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    // The main file of jsonc-parser hides its imports from a bundler.
    alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
    // These read files of their own.
    external: ["@playwright/test", "jiti"],
    banner: REQUIRE_IN_ESM,
    metafile: true,
  });
  const folders = Object.keys(metafile.inputs).map((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0]);
  const notices = [...new Set(folders)].filter(Boolean).map((folder) => noticeOf(join(root, folder)));
  writeFileSync(join(outdir, "THIRD-PARTY-LICENSES.txt"), notices.sort().join("\n\n"));
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return [`# ${name} ${version} (${license})`, ...texts.map((file) => readFileSync(join(folder, file), "utf8"))].join(
    "\n\n",
  );
}
