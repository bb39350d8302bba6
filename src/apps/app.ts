import type { AppDriver } from "../capture/app-driver.js";
import type { Defer, Host } from "../common/host.js";
import type { Credentials, Settings } from "../config/settings.js";
import type { Candidate } from "../model/search.js";
import type { DevServerAdvice } from "../rebuild/build.js";
import type { UnwatchedKind } from "../rebuild/unwatched.js";

/** All that is known of one kind of app. The kinds are listed in `apps.ts`. */
export interface Adapter {
  kind: Exclude<Settings["app"], "auto">;
  /** Answers 503 for as long as the app is starting. */
  healthPath: string;
  /** @param frontPage The HTML at the app's address. */
  recognises(connection: Connection, frontPage: string): Promise<boolean>;
  /** Waits until the app is ready, and signs in. */
  connect(connection: Connection, frontPage: string): Promise<App>;
  /** Puts back what a killed run left changed in such an app. Gives a message for each thing that has to wait. */
  recover?(readSettings: () => Promise<Settings>, host: Host, defer: Defer): Promise<string[]>;
}

/** One running instance, signed in and ready to be shot. */
export interface App extends AppDriver {
  /** A sentence on how the run is signed in, for `doctor`. */
  signIn: string;
  /** A page of the app, whose script tags lead to its dev server. */
  html: string;
  /** The paths of every page in a collection. */
  listCollection(id: string): Promise<string[]>;
  /** The pages from which a search for the change starts, the likeliest to be of use first. */
  listCandidates(): Promise<Candidate[]>;
  /** Whether every load of a page gets the API replies that its first load got. */
  sharesData?: boolean;
  /** For an app whose session can end. */
  isSignedIn?(): Promise<boolean>;
  /** Its candidates are all the pages that it has, so no link is followed. */
  showsStories?: true;
  /** Whether its server puts content into the HTML, so that the documents of unknown pages may differ too. */
  rendersOnServer: boolean;
  /** Whether the app's server may read this file of the repository, so that a copy of the bundle may not hold its effect. */
  serverMayRead(path: string): boolean;
  /** For each page, as much of the HTML that the server now gives as would be equal on two requests of the same code. */
  readDocuments(paths: string[]): Promise<string[]>;
  /** The app's own kinds of file that a running dev server does not pick up. */
  unwatched: UnwatchedKind[];
  devServerAdvice: DevServerAdvice;
  /** Its dev server may be of any kind, so one that reports no builds is polled instead of refused as a static build. */
  mayBePolled?: true;
}

export interface Connection {
  url: string;
  credentials: Credentials | undefined;
  /** The variables that hold the credentials start with this. */
  variablePrefix: "MB_VISUAL_" | "MB_VISUAL_BEFORE_";
  settings: Pick<
    Settings,
    | "app"
    | "pages"
    | "collection"
    | "storageState"
    | "themeSwitch"
    | "sharedAccount"
    | "rebuild"
    | "queries"
    | "timeoutMs"
  >;
  /** Undefined if each load is to fetch all its own data. */
  replay: Replaying | undefined;
  host: Host;
  defer: Defer;
}

export interface Replaying {
  /** Where replies are kept. */
  dir: string;
  /** The files in which the two sides differ. Undefined for two instances, which may differ in anything. */
  changedPaths: string[] | undefined;
}
