import { pathToFileURL } from "node:url";
import { messageOf } from "../common/user-error.js";
import { printError } from "./output.js";

/** The run is over by now, so a failure is only mentioned. */
export async function openFile(file: string): Promise<void> {
  const { default: open } = await import("open");
  await open(pathToFileURL(file).href).catch((error: unknown) =>
    printError(`Could not open the report: ${messageOf(error)}`),
  );
}
