import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test as base, never } from "./fixtures.js";

const test = base.extend({
  cwd: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), "rebuild-command-"));
    await use(folder);
    await rm(folder, { recursive: true });
  },
  openCommand: ({ open, cwd }, use) =>
    use((command, options) => open("http://127.0.0.1", { html: "", command, cwd, ...options })),
});

test("the command runs once at the start and once after each move", async ({ openCommand, cwd }) => {
  await writeFile(join(cwd, "source"), "after ");
  const server = await openCommand("cat source >> built");
  await server.current();
  await server.current();
  const build = await server.after(() => writeFile(join(cwd, "source"), "before"), [], never);

  expect(await build.confirmed()).toBe(true);
  expect(await readFile(join(cwd, "built"), "utf8")).toBe("after before");
});

test("a failure quotes the output, in which no credential can appear", async ({ openCommand }) => {
  process.env.MB_VISUAL_PASSWORD = "secret";
  const server = await openCommand(`echo "password: [$MB_VISUAL_PASSWORD]"; echo broken | tr b B >&2; exit 3`);
  const error = await server.current().catch((error) => error);
  delete process.env.MB_VISUAL_PASSWORD;

  for (const part of ["exited with code 3", "password: []", "Broken"]) expect(error.problem).toContain(part);
});

test("a command that hangs runs out of time", async ({ openCommand }) => {
  const server = await openCommand("sleep 60", { timeoutMs: 200 });
  await expect(server.current()).rejects.toThrow(/rebuild command[^]*--timeout/);
});

test("stopping ends the command's children too", async ({ openCommand, serve }) => {
  const { url, http } = await serve(() => {});
  const server = await openCommand(`node -e 'fetch("${url}")' & wait`);
  const stop = new AbortController();
  const outcome = server.current(stop.signal).catch((error) => error);

  const [, response] = await once(http, "request");
  stop.abort("stopped");
  await once(response, "close");
  expect(await outcome).toBe("stopped");
});

test("the move runs even when the run is already stopped", async ({ openCommand }) => {
  let moved = false;
  const move = async () => void (moved = true);
  await expect((await openCommand("true")).after(move, [], AbortSignal.abort("stopped"))).rejects.toBe("stopped");
  expect(moved).toBe(true);
});
