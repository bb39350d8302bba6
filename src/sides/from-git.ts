import type { App } from "../apps/app.js";
import { UserError } from "../common/user-error.js";
import { chooseBase } from "../git/base.js";
import { readChanges } from "../git/changes.js";
import { planSwap } from "../git/plan.js";
import { requireCheckout } from "../git/require-checkout.js";
import { withAdvice } from "../rebuild/build.js";
import { openDevServer } from "../rebuild/dev-server.js";
import { ownScripts } from "../rebuild/page-scripts.js";
import { unwatchedWarnings } from "../rebuild/unwatched.js";
import { showFrozenBuilds } from "./show-frozen-builds.js";
import { showInTurn } from "./show-in-turn.js";
import type { RunContext, Source } from "./source.js";
import { Swap } from "./swap.js";
import { refuseLeftOvers, takeOverCheckout } from "./take-over-checkout.js";

const STATE_OF_WORK = {
  untouched: "Your working tree was not touched.",
  aside: "Your changes are set aside, and safe: `mb-visual-check recover` puts them back.",
  back: "Your changes are back in place.",
};

/** "Before" is a commit, which the same dev server builds while the user's changes are set aside. */
export async function fromGit(run: RunContext, base: Parameters<typeof chooseBase>[1]): Promise<Source> {
  const { settings, defer } = run;
  const checkout = await requireCheckout(settings.cwd);
  refuseLeftOvers(await takeOverCheckout(checkout, defer, run.progress));
  let swap: Swap | undefined;
  defer(async () => STATE_OF_WORK[swap?.work ?? "untouched"]);

  const { commit, label } = await chooseBase(checkout, base);
  const plan = await planSwap(checkout, commit, [settings.out, run.scratch, ...settings.ownFiles]);
  const changedPaths = plan.changes.map(({ path }) => path);
  if (changedPaths.length === 0 && !settings.allowEmpty) {
    throw new UserError(
      [...plan.warnings, `Nothing differs from ${label}, so there is nothing to compare.`].join("\n"),
      "To check committed work, name the branch that it started from, as in --base master.",
    );
  }
  plan.warnings.forEach(run.warn);

  return {
    facts: { before: { kind: "git", label, commit }, after: { ...plan.head, uncommitted: plan.uncommitted } },
    checkout,
    changes: await readChanges(checkout, plan),
    clock: undefined,
    replay: { changedPaths },
    async open(app, pages) {
      unwatchedWarnings(changedPaths, app.unwatched).forEach(run.warn);
      const devServer = await openDevServerOf(app, run);
      const build = await devServer.current();
      swap = new Swap(run, checkout, plan, devServer);
      const builds = { run, app, devServer, swap };
      return {
        apps: { before: app, after: app },
        copiedOrigins: settings.rebuild ? [] : copiedOriginsOf(app),
        show: async (shoot) => (await showFrozenBuilds(builds, build, pages, shoot)) ?? showInTurn(builds, shoot),
      };
    },
  };
}

export const copiedOriginsOf = ({ url, html }: App) => [url, ...ownScripts(html, url).map(({ origin }) => origin)];

/** Finds what rebuilds the app, and keeps in touch with it until the run ends. */
export async function openDevServerOf(
  app: Pick<App, "html" | "devServerAdvice"> & Partial<Pick<App, "mayBePolled" | "readDocuments">>,
  { settings, signal, progress, defer }: Pick<RunContext, "settings" | "signal" | "progress" | "defer">,
  startMs = settings.timeoutMs,
) {
  const { url: appUrl, rebuild: command, rebuildCwd: cwd, timeoutMs } = settings;
  const onWait = (text: string) => progress.detail(text);
  try {
    const readPages = app.mayBePolled && app.readDocuments;
    const waiting = { timeoutMs, startMs, signal, onWait };
    const devServer = await openDevServer({ appUrl, html: app.html, command, cwd, readPages, ...waiting });
    defer(() => devServer.close());
    return devServer;
  } catch (error) {
    throw withAdvice(error, app.devServerAdvice);
  }
}
