// Tries each thing that a run needs, without changing any of them.
import type { App, Connection } from "../apps/app.js";
import { connectApp, recogniseApp } from "../apps/apps.js";
import { awaitServer } from "../apps/await-server.js";
import { fetchPage } from "../apps/fetch-page.js";
import { launchBrowser } from "../capture/launch.js";
import { asUserError } from "../common/as-user-error.js";
import { type Host, SILENT } from "../common/host.js";
import { counted } from "../common/text.js";
import type { Settings } from "../config/settings.js";
import { chooseBase } from "../git/base.js";
import { planSwap } from "../git/plan.js";
import { refuseIfSetAside } from "../git/pop.js";
import { requireCheckout } from "../git/require-checkout.js";
import { UndoStack } from "../run/undo.js";
import { openDevServerOf } from "../sides/from-git.js";

// Someone who asks what is wrong should not wait a minute to hear that nothing is listening.
const LONGEST_WAIT_FOR_SERVER_MS = 2000;

export interface Diagnosis {
  subject: string;
  outcome: "ok" | "problem" | "skipped";
  text: string;
}

export async function* diagnose(settings: Settings, host: Host): AsyncGenerator<Diagnosis> {
  const { signal } = host;
  const undo = new UndoStack();
  const connection: Connection = {
    url: settings.url,
    credentials: settings.credentials,
    variablePrefix: "MB_VISUAL_",
    // Connect as a shared account, so that the user's colour scheme is not written.
    settings: { ...settings, sharedAccount: true },
    replay: undefined,
    host,
    defer: undo.defer,
  };
  const check = async (subject: string, work: () => Promise<string>, skipReason?: string): Promise<Diagnosis> => {
    if (skipReason) return { subject, outcome: "skipped", text: skipReason };
    try {
      return { subject, outcome: "ok", text: await work() };
    } catch (error) {
      signal.throwIfAborted();
      return { subject, outcome: "problem", text: asUserError(error).message };
    }
  };

  try {
    const { before } = settings;
    const withoutGit = before.kind === "git" ? undefined : 'Not needed for this "before".';
    yield await check("Browser", () => checkBrowser(settings));
    yield await check("Git", () => checkGit(settings), withoutGit);

    const server = await check("Server", async () => {
      const startMs = Math.min(settings.timeoutMs, LONGEST_WAIT_FOR_SERVER_MS);
      // The wait is short, and its outcome is printed, so it needs no lines of its own.
      const quiet = { ...host, progress: SILENT };
      const impatient = { ...connection, host: quiet, startMs };
      const { adapter, frontPage } = await recogniseApp(impatient);
      // If the config names the app, `recognises` has not run yet, and it is what waits for Metabase's front end.
      if (settings.app !== "auto") await adapter.recognises(impatient, frontPage);
      await awaitServer(impatient, adapter.healthPath);
      return `${settings.url} answers.`;
    });
    yield server;

    let app: App | undefined;
    const signIn = async () => {
      app = await connectApp(connection);
      return app.signIn;
    };
    yield await check("Credentials", signIn, server.outcome === "ok" ? undefined : "Needs the server.");

    const checkDevServer = async () => {
      if (settings.rebuild) return `The command \`${settings.rebuild}\` rebuilds the app. It was not run.`;
      const page = app ?? { html: await fetchPage(connection, "/"), devServerAdvice: {} };
      const devServer = await openDevServerOf(page, { ...host, settings, defer: undo.defer }, 0);
      await devServer.current();
      if (devServer.kind === "polled") {
        return "The server does not report its builds. A run will wait for what it serves to change, which a static build never does.";
      }
      return `${devServer.kind} is watching, and its last build has no errors.`;
    };
    yield await check(
      "Dev server",
      checkDevServer,
      withoutGit ?? (server.outcome === "ok" ? undefined : "Needs the server."),
    );
  } finally {
    await undo.run();
  }
}

async function checkBrowser(settings: Settings): Promise<string> {
  const browser = await launchBrowser(settings);
  await browser.close();
  return `${settings.browser} ${browser.version()} starts.`;
}

async function checkGit({ cwd, before, out, ownFiles }: Settings): Promise<string> {
  const checkout = await requireCheckout(cwd);
  await refuseIfSetAside(checkout);
  const { commit, label } = await chooseBase(checkout, before.kind === "git" ? before : {});
  const { changes, warnings } = await planSwap(checkout, commit, [out, ...ownFiles]);
  return [`${counted(changes.length, "changed file")} against ${label}.`, ...warnings].join("\n");
}
