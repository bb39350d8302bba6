import { replaceIn } from "../../demo/changes/change.js";
import { type Demo, startDemo } from "../../demo/harness.js";
import { test as base } from "./cli.js";

/** Work in progress that changes the bundle but no pixel, and is quicker to build than the migration. */
export const smallChange = {
  "src/dashboard/CardTitle.tsx": (text: string) => `${text}console.debug("Work in progress");\n`,
  "notes.txt": "Not yet added.\n",
};

/** A colour hard-coded to its light value, for a spec that needs a change in dark alone but not the whole migration. */
export const darkOnlyChange = replaceIn(
  "src/dashboard/CardTitle.styled.tsx",
  "var(--mb-color-text-primary)",
  "#303d46",
);

/** Adds `demo`, as new, and points `cli` at it. A worker starts the servers once, since the first build is the slow one. */
export const test = base.extend<{ demo: Demo }, { demoOfWorker: () => Promise<Demo> }>({
  demoOfWorker: [
    async ({}, use) => {
      let demo: Demo | undefined;
      await use(async () => {
        await demo?.reset();
        return (demo ??= await startDemo());
      });
      await demo?.stop();
    },
    { scope: "worker" },
  ],
  demo: async ({ demoOfWorker, cli }, use) => {
    const demo = await demoOfWorker();
    cli.defaults = { cwd: demo.root, env: demo.env };
    await use(demo);
  },
});
