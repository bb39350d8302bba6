// What is known of the files in a Metabase checkout.
import type { DevServerAdvice } from "../../rebuild/build.js";
import type { UnwatchedKind } from "../../rebuild/unwatched.js";

const BACKEND = /^(?!(.*\/)?test\/)(.*\.(clj|cljc|java)$|resources\/migrations\/|(.*\/)?deps\.edn$)/;
/** Templates, inline scripts and translations. The images and fonts under `app/` are served as they are. */
const RESOURCES = /^resources\/(?!frontend_client\/app\/)/;

export const UNWATCHED: UnwatchedKind[] = [
  {
    files: /^(?!(.*\/)?test\/).*\.clj[cs]$/,
    what: "ClojureScript",
    why: "`bun run dev` and `bun run build-hot` compile it only once, so unless a ClojureScript watcher is running, both sides show the same version.",
  },
  {
    files: BACKEND,
    what: "Backend code",
    why: "Unless the backend reloads it, both sides run the same version. To compare two backends, use --before-url.",
  },
  {
    files: /^frontend\/build\//,
    what: "Bundler set-up",
    why: "A dev server reads it when it starts, so both sides may be built with the same version.",
  },
];

export const DEV_SERVER_ADVICE: DevServerAdvice = {
  start: "Metabase starts it with `bun run build-hot`.",
  allowHost: "Metabase reads them from MB_TEST_CUSTOM_DOMAINS.",
};

/** Whether a change to this file can alter what the API answers. */
export const isBackendFile = (path: string) => BACKEND.test(path);

export const isRecentsFile = (path: string) => isBackendFile(path) && path.includes("/activity_feed/");

export const serverMayRead = (path: string) => isBackendFile(path) || RESOURCES.test(path);
