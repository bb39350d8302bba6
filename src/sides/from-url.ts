import { UserError } from "../common/user-error.js";
import { SIDES } from "../model/sides.js";
import { describeCheckout } from "./describe-checkout.js";
import { signIn } from "./sign-in.js";
import type { RunContext, Source } from "./source.js";

/** "Before" is a second running instance. */
export async function fromUrl(run: RunContext, url: string): Promise<Source> {
  if (url === run.settings.url) {
    throw new UserError(`--before-url is the app itself, ${url}.`, "Give it the address of a second instance.");
  }
  const { checkout, after } = await describeCheckout(run);
  const replay = { changedPaths: undefined };
  return {
    facts: { before: { kind: "url", label: url, commit: null }, after },
    checkout,
    changes: undefined,
    clock: undefined,
    replay,
    open: async (app) => ({
      apps: { after: app, before: await signIn(run, replay, url) },
      copiedOrigins: [],
      async show(shoot) {
        run.phase("shoot", "Shooting both instances");
        await shoot({ live: SIDES });
        return null;
      },
    }),
  };
}
