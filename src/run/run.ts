// One run, from the first step to the report.
import { isDeepStrictEqual } from "node:util";
import { checkSelectors } from "../capture/check-selectors.js";
import { describeBrowser } from "../capture/launch.js";
import { abortable, inBackground } from "../common/abort.js";
import { asUserError } from "../common/as-user-error.js";
import type { Host } from "../common/host.js";
import { readVersion } from "../common/package.js";
import { UserError } from "../common/user-error.js";
import type { Settings } from "../config/settings.js";
import { checkChanges } from "../migration/check-changes.js";
import { surveyRepository } from "../migration/survey.js";
import { SIDES } from "../model/sides.js";
import { choosePages } from "../pages/choose-pages.js";
import { checkOutFolder } from "../report/run-folder.js";
import { fromBaseline } from "../sides/from-baseline.js";
import { fromGit } from "../sides/from-git.js";
import { fromUrl } from "../sides/from-url.js";
import { signIn } from "../sides/sign-in.js";
import { type RunContext, type Source, startOfMinute } from "../sides/source.js";
import { unseenAccount } from "../verdict/account/account.js";
import { partsOf } from "../verdict/account/parts.js";
import { assembleReport, type Outcome, stageFiles } from "./assemble-report.js";
import { notCompared, type PageResult } from "./compare-page.js";
import { compareRound, resultOfRound } from "./compare-round.js";
import type { Lasting } from "./lasting.js";
import { openFinder, type Turn } from "./open-finder.js";
import { timePhases } from "./phases.js";
import { makeRun, type RunResult } from "./publish.js";
import { repositoryOf } from "./repository.js";
import { SideTab } from "./side-tab.js";
import { type Undone, UndoStack } from "./undo.js";
import { withStorybook } from "./with-storybook.js";

const NO_FINDINGS = { findings: [], filesRead: [] };

/** The steps of a run, in order. A failure while it prepares is thrown, and a later one is part of the outcome. */
async function compare(run: RunContext, lasting: Lasting, turn: Turn): Promise<Outcome> {
  const { settings, signal } = run;
  const { earlier } = turn;
  run.phase("prepare", settings.before.kind === "git" ? "Finding your changes and signing in" : "Signing in");
  const source = await (lasting.openSource ?? openSource)(run);
  const { checkout, changes = [] } = source;
  const clock = source.clock ?? startOfMinute();
  const known = { ...source.facts, clock: clock.toISOString() };
  if (source.changes?.length === 0) {
    const facts = { ...known, browser: null, codeDiffers: false, pages: settings.pages.map(({ path }) => path) };
    return { facts, pages: [], changes, checklist: NO_FINDINGS, unseen: [], search: undefined, failure: undefined };
  }

  if (earlier && !isDeepStrictEqual(changes, earlier.changes)) {
    throw new UserError("Your files changed before Storybook had its turn.", "Run again.");
  }

  const surveying =
    checkout && changes.length > 0 && !earlier
      ? inBackground(surveyRepository(changes, repositoryOf(checkout)))
      : undefined;
  const app = lasting.app?.() ?? (await signIn(run, source.replay));
  const chosen = await choosePages(settings, app);
  await checkOutFolder(
    settings.out,
    chosen.own.map(({ folder }) => folder),
  );
  const { apps, copiedOrigins, show } = await source.open(app, chosen.own);
  const browser = await abortable(lasting.browser(), signal);
  await checkSelectors(browser, chosen.all);
  if (settings.browser !== "chromium") run.warn("Only Chromium can explain a change, and compare hover and focus.");
  const context = { run, lasting, browser, clock, root: checkout?.root, changes, parts: partsOf(changes) };
  const tabs = SIDES.flatMap((side) => (apps[side] ? new SideTab(side, apps[side], copiedOrigins, context) : []));
  for (const tab of tabs) run.defer(() => tab.close());
  // The survey reads the working tree, so it must end before the stash. A watch does not stash here.
  if (!lasting.openSource) await surveying;

  const results = new Map(chosen.own.map((target) => [target.path, notCompared(target, settings)]));
  const finder = checkout && (await openFinder({ ...context, tabs, pages: results }, checkout, turn));
  const [shown] = await Promise.allSettled([
    show(async (round) => {
      const compareAll = async (pages: PageResult[], on = round) => {
        for await (const page of compareRound(on, pages, tabs, context)) results.set(page.target.path, page);
      };
      if (results.size > 0) await compareAll([...results.values()]);
      await finder?.findIn(round, (pages) => compareAll(pages, { ...round, isAfterStale: false }));
      return resultOfRound([...results.values()], finder);
    }),
  ]);

  const survey = await surveying;
  const wasMisled = shown.status === "fulfilled" && (await finder?.confirm()) === false;
  const search = await finder?.conclude();
  const pages = [...results.values()];
  const tokens = pages.find((page) => page.tokens)?.tokens;
  const codeDiffers = shown.status === "fulfilled" ? shown.value : null;
  const paths = finder ? [...results.keys()] : chosen.all.map(({ path }) => path);
  return {
    facts: { ...known, browser: await run.describeBrowser(), codeDiffers, pages: paths },
    pages,
    changes,
    checklist: survey ? await checkChanges(changes, survey, tokens) : NO_FINDINGS,
    unseen: finder && pages.length === 0 ? unseenAccount(context.parts) : [],
    search,
    leftToStories: finder?.leftToStories,
    wasMisled,
    failure: shown.status === "rejected" ? { error: shown.reason } : undefined,
  };
}

function openSource(run: RunContext): Promise<Source> {
  const { before } = run.settings;
  if (before.kind === "git") return fromGit(run, before);
  return before.kind === "url" ? fromUrl(run, before.url) : fromBaseline(run, before.dir);
}

/** Makes a run, puts everything back however it ends, and writes the reports. */
export async function runOnce(settings: Settings, host: Host, lasting: Lasting, startedAt: Date): Promise<RunResult> {
  await checkOutFolder(settings.out);
  const [undo, phases, warnings] = [new UndoStack(), timePhases(host.progress), new Set<string>()];
  let undone: Undone = { problems: [], states: [] };
  const withStateOfWork = (error: unknown) => {
    const { problem, fix, cause } = asUserError(error);
    if (cause instanceof Error) host.progress.debug(cause.stack ?? "");
    return new UserError(problem, [...undone.states, fix].join(" "));
  };

  try {
    const publishing = { ...settings, staysWhole: lasting.onVerdict !== undefined };
    return await makeRun(publishing, async ({ scratch, staging, discard }) => {
      const run: RunContext = {
        ...host,
        settings,
        scratch,
        defer: undo.defer,
        phase: phases.begin,
        warn: (text) => void warnings.add(text),
        describeBrowser: async () => describeBrowser(await lasting.browser()),
      };
      const takeTurn = (own: Settings, turn: Turn) =>
        compare({ ...run, settings: own }, lasting, turn).finally(async () => {
          run.phase("restore");
          const { problems, states } = await undo.run();
          undone = { problems: [...undone.problems, ...problems], states };
        });
      const attempt = (trustsIndex: boolean) =>
        withStorybook(settings, (own, earlier) => takeTurn(own, { earlier, trustsIndex }));
      let outcome = await attempt(true);
      if (outcome.wasMisled && !outcome.failure && undone.problems.length === 0) {
        host.progress.notice("The change no longer shows where it did last time. Starting again, to look for it.");
        warnings.clear();
        await discard();
        outcome = await attempt(false);
      }
      host.signal.throwIfAborted();

      run.phase("report", "Writing the report");
      const errors = [...(outcome.failure ? [withStateOfWork(outcome.failure.error).message] : []), ...undone.problems];
      const times = { startedAt: startedAt.toISOString(), durationMs: Date.now() - startedAt.getTime() };
      const facts = { ...times, toolVersion: readVersion(), phases: phases.end() };
      const assemble = () => assembleReport(outcome, { facts, warnings: [...warnings], errors }, settings);
      lasting.onVerdict?.(assemble());
      await stageFiles(outcome, staging, run);
      return assemble();
    });
  } catch (error) {
    // No report will hold these messages, and they may say where the user's work is, so print them.
    for (const text of [...undone.problems, ...(host.signal.aborted ? undone.states : [])]) host.progress.notice(text);
    throw host.signal.aborted ? host.signal.reason : withStateOfWork(error);
  }
}
