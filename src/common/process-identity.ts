import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { codeOf } from "../common/user-error.js";

/** Used as the start time of a process if the system does not report one. */
const UNKNOWN = "unknown";

/**
 * Identifies when a process started, to tell it from a later process with the same id. Returns undefined for a zombie.
 */
export async function startOf(pid: number): Promise<string | undefined> {
  try {
    const { state, started } = await (process.platform === "linux" ? askProc(pid) : askPs(pid));
    return /^[ZX]/.test(state) ? undefined : createHash("sha256").update(started).digest("hex").slice(0, 12);
  } catch {
    return UNKNOWN;
  }
}

/** In doubt, a process counts as running. */
export async function isRunning(pid: number, start: string): Promise<boolean> {
  const current = await startOf(pid);
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return false;
  }
  return current !== undefined && (current === start || current === UNKNOWN || start === UNKNOWN);
}

async function askProc(pid: number) {
  const stat = await readFile(`/proc/${pid}/stat`, "utf8");
  const boot = await readFile("/proc/sys/kernel/random/boot_id", "utf8");
  // The fields follow the program's name, which may itself hold spaces and brackets.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return { state: fields[0]!, started: `${boot}${fields[19]}` };
}

async function askPs(pid: number) {
  const env = { PATH: process.env.PATH, LC_ALL: "C", TZ: "UTC" };
  const { stdout } = await promisify(execFile)("ps", ["-o", "stat=", "-o", "lstart=", "-p", String(pid)], { env });
  const [state = "", ...started] = stdout.trim().split(/\s+/);
  return { state, started: started.join(" ") };
}
