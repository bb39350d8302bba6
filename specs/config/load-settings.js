// Prints two settings of the current folder, and whether jiti and Playwright were loaded to find them.
import { createRequire } from "node:module";
import { resolveSettings } from "../../src/config/resolve.js";

const { locale, pages } = await resolveSettings({ pages: [], flags: {}, env: {}, cwd: "." });
const loaded = Object.keys(createRequire(import.meta.url).cache);
const has = (name) => loaded.some((file) => file.includes(`node_modules/${name}`));
console.log(locale, pages[0].path, has("jiti"), has("playwright"));
