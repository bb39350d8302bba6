/** Switches that a spec may flip at any time. Those about a card or a crash hit /dashboard/1 and spare other dashboards. */
export interface Faults {
  /** The API answers 503, and pages show a splash. */
  starting: boolean;
  /** The API is healthy, but pages answer 500, as before the front end's first build. */
  frontEndUnbuilt: boolean;
  /** The API answers 500 for this path. */
  failingPath: string | false;
  /** Pages redirect to /setup. */
  needsSetup: boolean;
  /** An older Metabase. Its pages either follow `prefers-color-scheme` or have no dark theme. */
  noColorSchemeSetting: false | "follows-emulation" | "always-light";
  failingCard: false | "202-failed" | "500" | "aborted";
  /** One card's query sends its headers and never its body. */
  hangingCard: boolean;
  pageCrash: boolean;
  /** Every query gives other numbers than the one before. */
  movingData: boolean;
  /** Dashboards show `[data-testid="visitor-number"]`, which the browser picks at random on every load. */
  randomElement: boolean;
  /** An open page does not re-read its settings when asked, so a new theme takes a reload. */
  noLiveThemeSwitch: boolean;
  /** Pages load hashed files from the backend, built once. */
  staticBuild: boolean;
}

export const NO_FAULTS: Readonly<Faults> = {
  starting: false,
  frontEndUnbuilt: false,
  failingPath: false,
  needsSetup: false,
  noColorSchemeSetting: false,
  failingCard: false,
  hangingCard: false,
  pageCrash: false,
  movingData: false,
  randomElement: false,
  noLiveThemeSwitch: false,
  staticBuild: false,
};
