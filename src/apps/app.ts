import type { AppDriver } from "../capture/app-driver.js";
import type { Defer, Host } from "../common/host.js";
import type { Credentials, Settings } from "../config/settings.js";
import type { AppKind } from "../model/app-kinds.js";
import type { Candidate } from "../model/search.js";
import type { DevServerAdvice } from "../rebuild/build.js";
import type { UnwatchedKind } from "../rebuild/unwatched.js";

/** Everything the runner knows about one kind of app. The kinds are listed in `apps.ts`. */
export interface Adapter {
  kind: AppKind;
  /** A path that answers 503 for as long as the app is starting. */
  healthPath: string;
  /** @param frontPage The HTML at the app's address. */
  recognises(connection: Connection, frontPage: string): Promise<boolean>;
  /** Waits until the app is ready, and signs in. */
  connect(connection: Connection, frontPage: string): Promise<App>;
  /**
   * Restores what a killed run left changed in the app. Returns a message for each thing that it cannot restore yet.
   */
  recover?(readSettings: () => Promise<Settings>, host: Host, defer: Defer): Promise<string[]>;
}

/** One running instance, signed in and ready to be shot. */
export interface App extends AppDriver {
  /** A sentence on how the run is signed in, for `doctor`. */
  signIn: string;
  /** The HTML of one page of the app. Its script tags show where the dev server is. */
  html: string;
  /** The paths of every page in a collection. */
  listCollection(id: string): Promise<string[]>;
  /** The pages on which to start looking for the change, the most promising first. */
  listCandidates(): Promise<Candidate[]>;
  /** Whether every load of a page gets the API replies that its first load got. */
  sharesData?: boolean;
  /** Only an app whose session can expire implements this. */
  isSignedIn?(): Promise<boolean>;
  /** Set for a Storybook. Its index lists every page, so the search follows no links. */
  showsStories?: true;
  /** Whether the server puts content into the HTML. If so, a change can alter the HTML of any page. */
  rendersOnServer: boolean;
  /** Whether the app's server may read this file itself. A copy of the bundle would miss the effect of such a file. */
  serverMayRead(path: string): boolean;
  /** Fetches the HTML of each page, without the parts that vary between two requests of the same code. */
  readDocuments(paths: string[]): Promise<string[]>;
  /** The kinds of file in this app that a running dev server does not rebuild. */
  unwatched: UnwatchedKind[];
  devServerAdvice: DevServerAdvice;
  /**
   * Set if the app may use any dev server. One that reports no builds is then polled, not refused as a static build.
   */
  mayBePolled?: true;
}

export interface Connection {
  url: string;
  credentials: Credentials | undefined;
  /** The prefix of the environment variables that hold the credentials. */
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
  /** How long to wait for a server that is not up yet, if that differs from the limit on each reply. */
  startMs?: number;
  /** How API replies are shared between loads. Undefined if every load fetches its own. */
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
