// Compiles src/ to dist/. Code that runs in a browser is bundled: each `*.entry.ts` or `*.entry.css` under src/ becomes
// one self-contained `*.bundle.js` or `*.bundle.css` at the same place under dist/.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const ENTRY = /\.entry\.(ts|css)$/;

rmSync(join(root, "dist"), { recursive: true, force: true });
try {
  // `npm run typecheck` checks the types. Doing so here too would slow every install.
  execFileSync(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), "--noCheck"], {
    cwd: root,
    stdio: "inherit",
  });
} catch {
  process.exit(1);
}

await build({
  entryPoints: readdirSync(join(root, "src"), { recursive: true })
    .filter((file) => ENTRY.test(file))
    .map((file) => ({ in: join(root, "src", file), out: file.replace(ENTRY, ".bundle") })),
  outdir: join(root, "dist"),
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
});

chmodSync(join(root, "dist/cli/main.js"), 0o755);
