import { type Demo, startDemo } from "../../demo/harness.js";
import { test as base } from "./cli.js";

/** Work in progress that changes the bundle but no pixel, and is quicker to build than the migration. */
export const smallChange = {
  "src/dashboard/CardTitle.tsx": (text: string) => `${text}console.debug("Work in progress");\n`,
  "notes.txt": "Not yet added.\n",
};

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
