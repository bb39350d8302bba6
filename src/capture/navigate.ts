import type { Page, Response } from "@playwright/test";
import { firstLine } from "./launch.js";
import { PageFailure } from "./page-failure.js";

/** Waits only for the document's first bytes. Settling waits for the rest, and can say what is missing. */
export async function navigate(page: Page, url: string): Promise<Response | null> {
  try {
    return await page.goto(url, { waitUntil: "commit" });
  } catch (error) {
    const { origin } = new URL(url);
    throw new PageFailure(
      `The page could not be loaded from ${origin}: ${firstLine(error).replace(/ at http\S+$/, "")}`,
      "Check that the server is still running.",
    );
  }
}
