import { realpath, symlink } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import type { Demo } from "../../demo/harness.js";
import { type Measurement, PROJECT, type RunOptions, type Workspace } from "./workspace.js";

export interface PeerRun extends Measurement {
  /** The names of the shots that the peer found to differ. */
  differing: string[];
}

/** Builds bench/peers to plain JavaScript, so that no peer pays for compiling TypeScript. */
export async function buildPeers(workspace: Workspace): Promise<void> {
  const outdir = join(workspace.folder, "peers");
  for (const [pattern, format, extension] of [
    ["*.ts", "esm", ".mjs"],
    ["*.cts", "cjs", ".cjs"],
  ] as const) {
    await build({
      absWorkingDir: PROJECT,
      entryPoints: [`bench/peers/${pattern}`],
      outdir,
      outExtension: { ".js": extension },
      format,
      bundle: true,
      platform: "node",
      packages: "external",
    });
  }
  await symlink(await realpath(join(PROJECT, "node_modules")), join(outdir, "node_modules"), "junction");
}

export async function runPeer(
  workspace: Workspace,
  [script, ...args]: [string, ...string[]],
  options: RunOptions & { demo: Demo },
): Promise<PeerRun> {
  const env = {
    BENCH_OUT: options.env?.BENCH_OUT ?? (await workspace.newFolder()),
    BENCH_DEV_SERVER: options.demo.devServerUrl,
    ...options.env,
  };
  const path = join(workspace.folder, "peers", `${script}.mjs`);
  const { code, stdout, stderr, ...measured } = await workspace.run(process.execPath, [path, ...args], {
    ...options,
    env,
  });
  if (code !== 0) throw new Error(`bench/peers/${script}.ts exited ${code}:\n${stdout}${stderr}`);
  return { ...measured, differing: JSON.parse(stdout.trim().split("\n").at(-1)!) };
}
