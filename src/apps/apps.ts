import type { Adapter, App, Connection } from "./app.js";
import { fetchPage } from "./fetch-page.js";
import { generic } from "./generic/generic.js";
import { metabase } from "./metabase/metabase.js";
import { storybook } from "./storybook/storybook.js";

/** In order: the first adapter that recognises an app is used. */
export const ADAPTERS: Adapter[] = [metabase, storybook, generic];

/** Waits for the app, and works out what it is. */
export async function recogniseApp(connection: Connection): Promise<{ adapter: Adapter; frontPage: string }> {
  const { app } = connection.settings;
  const frontPage = await fetchPage(connection, "/");
  for (const adapter of ADAPTERS) {
    const isChosen = app === "auto" ? await adapter.recognises(connection, frontPage) : app === adapter.kind;
    if (isChosen) return { adapter, frontPage };
  }
  throw new Error(`There is no adapter for ${app}`);
}

export async function connectApp(connection: Connection): Promise<App> {
  const { adapter, frontPage } = await recogniseApp(connection);
  return adapter.connect(connection, frontPage);
}
