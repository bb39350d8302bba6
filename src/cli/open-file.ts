import { pathToFileURL } from "node:url";
import { messageOf } from "../common/user-error.js";
import { printError } from "./output.js";

/** A failure to open the report is only mentioned, because it does not affect the verdict. */
export async function openFile(fileOrUrl: string): Promise<void> {
  const { default: open } = await import("open");
  await open(fileOrUrl.startsWith("http:") ? fileOrUrl : pathToFileURL(fileOrUrl).href).catch((error: unknown) =>
    printError(`Could not open the report: ${messageOf(error)}`),
  );
}
