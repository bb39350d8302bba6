// Playwright Test with `toHaveScreenshot` at its defaults. It signs in once, stashes, waits for the rebuild, records with
// --update-snapshots, pops, waits again and compares. Each theme and width is a project, run by two workers, with the theme
// emulated so that no setting is written. The page is prepared by prepare-page.ts. The HTML report is on.
// With "record" or "compare" as its argument, it does that step alone and leaves git be.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { JSONReport } from "@playwright/test/reporter";
import { signIn } from "./sign-in.js";
import { pop, rebuiltAfter, stash } from "./stash.js";
import { OUT, printVerdict } from "./task.js";

const MISMATCH = /are different|Expected an image/;

/** Gives the shots that failed. Any failure but a mismatch throws, so that it cannot pass for a catch. */
async function playwrightTest(...flags: string[]): Promise<string[]> {
  const cli = createRequire(import.meta.url).resolve("@playwright/test/cli");
  const config = join(import.meta.dirname, "playwright-test.config.mjs");
  await once(spawn(process.execPath, [cli, "test", "--config", config, ...flags], { stdio: "inherit" }), "exit");

  const report: JSONReport = JSON.parse(await readFile(join(OUT, "results.json"), "utf8"));
  const tests = report.suites.flatMap(({ specs }) => specs).flatMap((spec) => spec.tests);
  const errors = [...report.errors, ...tests.flatMap(({ results }) => results.flatMap((result) => result.errors))];
  const failure = errors.find(({ message = "" }) => !MISMATCH.test(message));
  if (failure) throw new Error(failure.message);
  return tests.flatMap(({ projectName, results }) =>
    results
      .flatMap(({ attachments }) => attachments)
      .flatMap(({ name }) => /^(.*)-diff\.png$/.exec(name)?.[1] ?? [])
      .map((shot) => (shot === "grown" ? projectName : `${projectName} ${shot}`)),
  );
}

const step = process.argv[2];
await signIn();
if (!step) {
  await rebuiltAfter(stash);
  await playwrightTest("--update-snapshots");
  await rebuiltAfter(pop);
}
printVerdict(await (step === "record" ? playwrightTest("--update-snapshots") : playwrightTest()));
