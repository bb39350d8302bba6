import { writeFile } from "node:fs/promises";
import { APP_URL, STORAGE_STATE } from "./task.js";

/** Signs in through the API, and saves the session for every browser context to use. */
export async function signIn(): Promise<void> {
  const response = await fetch(`${APP_URL}/api/session`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ username: process.env.MB_VISUAL_USERNAME, password: process.env.MB_VISUAL_PASSWORD }),
  });
  if (!response.ok) throw new Error(`Signing in gave ${response.status}.`);
  const cookie = { name: "metabase.SESSION", value: (await response.json()).id, url: APP_URL };
  await writeFile(STORAGE_STATE, JSON.stringify({ cookies: [cookie], origins: [] }));
}
