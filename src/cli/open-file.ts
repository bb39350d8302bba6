import { pathToFileURL } from "node:url";
import { messageOf } from "../common/user-error.js";
import { printError } from "./output.js";

/** The verdict stands without it, so a failure is only mentioned. */
export async function openFile(fileOrUrl: string): Promise<void> {
  const { default: open } = await import("open");
  await open(fileOrUrl.startsWith("http:") ? fileOrUrl : pathToFileURL(fileOrUrl).href).catch((error: unknown) =>
    printError(`Could not open the report: ${messageOf(error)}`),
  );
}
