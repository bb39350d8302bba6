import type { AppDriver } from "../capture/app-driver.js";
import type { Credentials, Settings } from "../config/settings.js";

/** One running instance, signed in and ready to be shot. */
export interface App extends AppDriver {
  kind: "metabase" | "generic";
  /** A page of the app, whose script tags lead to its dev server. */
  html: string;
  /** The paths of every page in a collection. */
  listCollection(id: string): Promise<string[]>;
}

/** Which API replies both sides share: all that only read, or just those that viewing a page changes. */
export type ReplayScope = "all" | "recents";

export interface Connection {
  url: string;
  credentials: Credentials | undefined;
  /** The variables that hold the credentials start with this. */
  variablePrefix: "MB_VISUAL_" | "MB_VISUAL_BEFORE_";
  settings: Pick<Settings, "app" | "pages" | "collection" | "storageState" | "sharedAccount" | "timeoutMs">;
  /** Undefined if each load is to fetch all its own data. */
  replay: { dir: string; scope: ReplayScope } | undefined;
  signal: AbortSignal;
  onWait(text: string): void;
  onNotice(text: string): void;
  /** Asks the person at the terminal. Undefined if there is none. */
  askCredentials: ((url: string) => Promise<{ username: string; password: string }>) | undefined;
  /** Registers what has to be undone when the run ends, however it ends. */
  defer(undo: () => Promise<void>): void;
}
