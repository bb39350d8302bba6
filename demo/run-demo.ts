import { spawn } from "node:child_process";
import { once } from "node:events";
import { access, rm } from "node:fs/promises";
import { constants } from "node:os";
import { join } from "node:path";
import { faithfulMigration } from "./changes/faithful-migration.js";
import { collectionChange, dialogChange } from "./changes/out-of-sight.js";
import { slipNamed } from "./changes/slips.js";
import { startDemo } from "./harness.js";

const PLANTED = ["hardCodedTitleColor", "narrowGoalLabelWidth", "lostFocusRing"];
const EXIT_CHANGED = 1;

const project = join(import.meta.dirname, "..");
const out = join(project, "reports/demo");
const report = join(out, "index.html");

// The check has work to put back when it is interrupted, and needs both servers for that, so they are stopped last.
const interruption = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => interruption.abort(signal));
}

async function runCheck(cwd: string, demoEnv: Record<string, string>): Promise<number | null> {
  // Credentials meant for a real Metabase would otherwise be sent to the demo, and be refused.
  const env = { ...process.env, MB_VISUAL_API_KEY: undefined, MB_VISUAL_SESSION: undefined, ...demoEnv };
  const args = [join(project, "dist/cli/main.js"), "--out", out];
  const check = spawn(process.execPath, args, { cwd, env, stdio: "inherit" });
  interruption.signal.addEventListener("abort", () => check.kill(interruption.signal.reason));
  const [code] = await once(check, "exit");
  return code;
}

console.log("Starting a small stand-in for Metabase in a temporary git repository...");
const demo = await startDemo();
try {
  console.log(
    `Migrating it from Emotion to Mantine and CSS modules, with slips planted on two pages and in a dialog...`,
  );
  await demo.apply(faithfulMigration, collectionChange, dialogChange, ...PLANTED.map((name) => slipNamed(name).change));
  await rm(out, { recursive: true, force: true });

  console.log("\n$ mb-visual-check\n");
  const code = interruption.signal.aborted ? null : await runCheck(demo.root, demo.env);
  // Node also exits 1 when it crashes, so the code alone proves nothing.
  const hasReport = await access(report).then(
    () => true,
    () => false,
  );
  if (interruption.signal.aborted) {
    process.exitCode = 128 + constants.signals[interruption.signal.reason as NodeJS.Signals];
  } else if (code === EXIT_CHANGED && hasReport) {
    console.log(`\nThe check found changes, as it should. Open the report:\n${report}`);
  } else {
    console.error(
      `\nThe check should have exited 1 with a report. It exited ${code} ${hasReport ? "with" : "without"} one.`,
    );
    process.exitCode = 1;
  }
} finally {
  await demo.stop();
}
