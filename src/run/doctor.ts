// Tries each thing that a run needs, without changing any of them.
import type { App } from "../apps/app.js";
import { awaitServer } from "../apps/await-server.js";
import { connectApp } from "../apps/connect.js";
import { launchBrowser } from "../capture/launch.js";
import { counted } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import type { Settings } from "../config/settings.js";
import { chooseBase } from "../git/base.js";
import { planSwap } from "../git/plan.js";
import { hasJournal } from "../git/pop.js";
import { openDevServer } from "../rebuild/dev-server.js";
import { asUserError } from "./as-user-error.js";
import type { Host } from "./host.js";
import { requireCheckout } from "./require-checkout.js";
import { UndoStack } from "./undo.js";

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
  const onWait = (text: string) => host.progress.detail(text);
  const connection = {
    url: settings.url,
    credentials: settings.credentials,
    variablePrefix: "MB_VISUAL_",
    // As for a shared account, so that the colour scheme is not borrowed.
    settings: { ...settings, sharedAccount: true },
    replay: undefined,
    signal,
    onWait,
    onNotice: (text: string) => host.progress.notice(text),
    askCredentials: host.askCredentials,
    defer: undo.defer,
  } as const;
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
      const timeoutMs = Math.min(settings.timeoutMs, LONGEST_WAIT_FOR_SERVER_MS);
      await awaitServer({ ...connection, settings: { ...settings, timeoutMs } }, "/api/health");
      return `${settings.url} answers.`;
    });
    yield server;

    let app: App | undefined;
    const signIn = async () => {
      app = await connectApp(connection);
      if (app.kind === "metabase") return "Signed in to Metabase.";
      return `This is not Metabase, so ${settings.storageState ? "the storage state is used" : "none are used"}.`;
    };
    yield await check("Credentials", signIn, server.outcome === "ok" ? undefined : "Needs the server.");

    const checkDevServer = async () => {
      const { url: appUrl, rebuild: command, rebuildCwd: cwd, timeoutMs } = settings;
      if (command) return `The command \`${command}\` rebuilds the app. It was not run.`;
      const html = app?.html ?? (await awaitServer(connection, "/")).body.toString();
      const devServer = await openDevServer({ appUrl, html, command, cwd, timeoutMs, signal, onWait });
      undo.defer(() => devServer.close());
      await devServer.current();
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
  if (await hasJournal(checkout)) {
    throw new UserError("A run has set your changes aside.", "If it was killed, run `mb-visual-check recover`.");
  }
  const { commit, label } = await chooseBase(checkout, before.kind === "git" ? before : {});
  const { changes, warnings } = await planSwap(checkout, commit, [out, ...ownFiles]);
  return [`${counted(changes.length, "changed file")} against ${label}.`, ...warnings].join("\n");
}
