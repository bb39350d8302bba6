// The least that any tool must do: start a process and a browser, sign in, load the page until it has settled, stash, wait
// for one rebuild, load it again, and pop. It takes no shot, and has one theme and one width.
import { openTab } from "./open-tab.js";
import { settle } from "./prepare-page.js";
import { pop, rebuiltAfter, stash } from "./stash.js";
import { PAGE_URL, printVerdict } from "./task.js";

const { browser, page } = await openTab();
const load = () => page.goto(PAGE_URL).then(() => settle(page));

await load();
// An open page would reload itself when the server rebuilds.
await page.goto("about:blank");
await rebuiltAfter(stash);
await load();
await Promise.all([browser.close(), pop()]);
printVerdict([]);
