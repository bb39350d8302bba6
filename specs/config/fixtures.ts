import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { Command } from "commander";
import { UserError } from "../../src/common/user-error.js";
import { resolveSettings } from "../../src/config/resolve.js";
import { addRunFlags } from "../../src/cli/flags.js";

export const JSON_CONFIG = "mb-visual-check.config.json";
export const TS_CONFIG = "mb-visual-check.config.ts";

export const pathsOf = (settings) => settings.pages.map((page) => page.path);

export const runCommand = () => addRunFlags(new Command().argument("[pages...]"));

/** A temporary folder that counts as a repository's root, and the settings that a command line gives there. */
function projectIn(root) {
  const write = (name, content) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  };
  const settings = async (args = [], { env = {}, cwd = ".", overrides = undefined } = {}) => {
    const command = runCommand()
      .exitOverride()
      .configureOutput({ writeErr: () => {} });
    command.parse(typeof args === "string" ? args.split(" ") : args, { from: "user" });
    return resolveSettings({ pages: command.args, flags: command.opts(), env, cwd: join(root, cwd), overrides });
  };
  const refusal = async (...input) => {
    const error = await settings(...input).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    return error.message;
  };
  write(".git", "gitdir: elsewhere\n");
  return { root, write, settings, refusal, config: (config) => write(JSON_CONFIG, JSON.stringify(config)) };
}

export const test = base.extend({
  project: async ({}, use) => {
    const root = realpathSync(mkdtempSync(join(tmpdir(), "mb-visual-config-")));
    await use(projectIn(root));
    rmSync(root, { recursive: true });
  },
});
