import { setTimeout as pause } from "node:timers/promises";
import type { Frame } from "@playwright/test";
import { within } from "../common/abort.js";
import { listed } from "../common/text.js";
import type { PageRules } from "../config/settings.js";
import type { AppDriver, OpenPage } from "./app-driver.js";
import type { Probe, ProbeRules, Situation } from "./in-page/protocol.js";
import { lostCodeFailure } from "./lost-code.js";
import { PageFailure } from "./page-failure.js";
import type { Tab } from "./tab.js";

const POLL_MS = 20;
const IDLE_WAIT_MS = 500;
// Some pages undo our changes as fast as we make them. After this many rounds, only the frames are compared.
const MOST_DISTURBANCES = 25;

/** How long a request stays open, on a page that looks finished, before it counts as a long poll. */
const longPollMs = (timeoutMs: number) => Math.max(5000, timeoutMs / 3);

export interface Settling {
  tab: Tab;
  app: AppDriver;
  open: OpenPage;
  rules: PageRules;
  /** Whether timers of a second or more are left unfired. */
  isEarly: boolean;
  timeoutMs: number;
  signal: AbortSignal;
}

/**
 * Waits until the page has nothing left to do, or throws a `PageFailure` that says what it was waiting for.
 * @returns A sentence on each thing that it gave up waiting for.
 */
export async function settle(settling: Settling): Promise<string[]> {
  const { tab, app, timeoutMs, signal } = settling;
  const { requests } = tab;
  const deadline = Date.now() + timeoutMs;
  let pending = ["the page to answer"];
  let disturbances = 0;
  let isFirst = true;
  while (Date.now() < deadline) {
    signal.throwIfAborted();
    await requests.idle(IDLE_WAIT_MS);
    const probe = await within(Math.max(deadline - Date.now(), IDLE_WAIT_MS), probePage(settling, isFirst));
    if (!probe) break;
    isFirst = false;
    const { loadingText, awaitsText } = probe;
    const shown = [...probe.pending, ...(awaitsText ? [`"${loadingText}" to go away`] : [])];
    // An adapter that handles its app's requests knows that none of them is a long poll.
    if (shown.length === 0 && !app.answersRequests) requests.giveUpOnLongPolls(longPollMs(timeoutMs));
    pending = [...new Set([...requests.pending(), ...shown])];
    if (pending.length > 0) await pause(POLL_MS);
    else if (!probe.disturbed || ++disturbances > MOST_DISTURBANCES) {
      return [
        ...(loadingText ? [`The page still says "${loadingText}". If more is to come, name it with --wait-for.`] : []),
        ...[...requests.longPolls].map((request) => `${request} stayed open, and was taken for a long poll.`),
      ];
    }
  }
  const [error] = tab.errors;
  const [lostCode] = tab.requests.failedCode.keys();
  throw new PageFailure(
    `The page did not settle within ${timeoutMs / 1000} s. It was waiting for ${listed(pending) || "its timers"}.` +
      (lostCode ? ` It could not load ${lostCode}.` : "") +
      (error ? ` It logged: ${error}` : ""),
    "Open the page in a browser to see why. If it is only slow, raise --timeout; if a loader is meant to stay, --hide it.",
  );
}

/** Returns a stamp of the page's state, if one can be made. Equal stamps mean that the page stood still in between. */
export async function glance(settling: Settling): Promise<{ stamp: string | undefined; hasTimers: boolean }> {
  const { page, requests } = settling.tab;
  const { changes, hasTimers } = await page.evaluate(
    (rules) => window.__mbVisualCheck.glance(rules),
    rulesOf(settling),
  );
  const isKnown = changes !== undefined && requests.pending().length === 0;
  return { stamp: isKnown ? `${changes} ${requests.started}` : undefined, hasTimers };
}

function rulesOf({ app: { hide, fixedText, loaders }, rules, isEarly }: Settling): ProbeRules {
  return { mask: rules.mask, hide: [...hide, ...rules.hide], fixedText, loaders, skipsSlowTimers: !isEarly };
}

async function probePage(settling: Settling, isFirst: boolean): Promise<Probe> {
  const { tab, open } = settling;
  const { page, requests } = tab;
  const startedBefore = requests.started;
  const wasIdle = requests.pending().length === 0;
  try {
    const [state, awaited] = await Promise.all([open.inspect(), missingContent(settling)]);
    // Report an error only when the page is idle. While requests are open, content may still replace it.
    if (wasIdle && state.failure) throw state.failure;
    const pending = [...state.pending, ...awaited];
    // A page may work without a third party's script, or without one that gives 404.
    const [lostCode, lost] = [...requests.failedCode].find(([, { isOutage }]) => isOutage) ?? [];
    if (wasIdle && lostCode) throw await lostCodeFailure(lostCode, lost?.status);

    const situation = { isIdle: wasIdle, isWaiting: pending.length > 0 };
    const probes = await Promise.all(
      page.frames().map((frame) => probeFrame(frame, rulesOf(settling), situation, isFirst)),
    );
    return {
      ...(probes.find((probe) => probe.awaitsText) ?? probes.find((probe) => probe.loadingText)),
      pending: [...pending, ...probes.flatMap((probe) => probe.pending)],
      disturbed: !wasIdle || requests.started !== startedBefore || probes.some((probe) => probe.disturbed),
    };
  } catch (error) {
    if (/context was destroyed|frame was detached/i.test(String(error))) {
      return { pending: ["a navigation"], disturbed: true };
    }
    throw error;
  }
}

async function probeFrame(frame: Frame, rules: ProbeRules, situation: Situation, isFirst: boolean): Promise<Probe> {
  const still = { pending: [], disturbed: false };
  // A frame with no document yet would keep `evaluate` waiting. Its request is waited for instead.
  if (frame.url() === "") return still;
  const probing = frame.evaluate(
    (call) => {
      const agent = window.__mbVisualCheck;
      if (call.isFirst) agent.beginSettling();
      return agent.probe(call.rules, call.situation);
    },
    { rules, situation, isFirst },
  );
  if (!frame.parentFrame()) return probing;
  // A sandboxed frame runs no script, ours included, so its timers never fire and the probe never ends.
  const canRunScripts = await frame.evaluate(() => matchMedia("(scripting: enabled)").matches).catch(() => false);
  const tolerant = probing.catch(() => still);
  return canRunScripts ? tolerant : still;
}

async function missingContent({ tab: { page }, rules }: Settling): Promise<string[]> {
  const awaited = [
    ...rules.waitFor.map((selector) => ({ name: `an element matching ${selector}`, locator: page.locator(selector) })),
    ...rules.waitForText.map((text) => ({ name: `the text "${text}"`, locator: page.getByText(text) })),
  ];
  const counts = await Promise.all(awaited.map(({ locator }) => locator.filter({ visible: true }).count()));
  return awaited.filter((_, index) => counts[index] === 0).map(({ name }) => name);
}
