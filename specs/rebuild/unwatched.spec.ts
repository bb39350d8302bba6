import { expect, test } from "@playwright/test";
import { isBackendFile, UNWATCHED } from "../../src/apps/metabase/checkout.js";
import { unwatchedWarnings } from "../../src/rebuild/unwatched.js";

const CASES = [
  ["src/metabase/lib/js.cljs", ["ClojureScript"]],
  ["src/metabase/lib/core.cljc", ["ClojureScript", "Backend"]],
  ["src/metabase/api/card.clj", ["Backend"]],
  ["resources/migrations/001_update_migrations.yaml", ["Backend"]],
  ["bun.lock", ["dependencies"]],
  ["packages/ui/package.json", ["dependencies"]],
  ["rspack.main.config.js", ["Bundler"]],
  ["webpack.config.dev.mjs", ["Bundler"]],
  ["frontend/build/shared/rspack/css-config.js", ["Bundler"]],
  ["test/metabase/api/card_test.clj", []],
  ["frontend/src/metabase/ui/theme.config.ts", []],
  ["frontend/src/metabase/home/Home.module.css", []],
] as const;

for (const [path, kinds] of CASES) {
  test(`${path}: ${kinds.join(", ") || "no warning"}`, () => {
    expect(unwatchedWarnings([path], UNWATCHED)).toEqual(
      kinds.map((kind) => expect.stringMatching(`${kind}.*${path}`)),
    );
    expect(isBackendFile(path)).toBe(kinds.some((kind) => kind === "Backend"));
  });
}
