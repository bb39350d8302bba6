// Prints what findBrowser finds in this process's environment: a path, or the error's message.
import { chromium } from "@playwright/test";
import { findBrowser } from "../../src/capture/find-browser.js";

const lookUp = (name) => findBrowser(name, undefined).catch((error) => error.message);

console.log(
  JSON.stringify({
    own: chromium.executablePath(),
    chromium: await lookUp("chromium"),
    firefox: await lookUp("firefox"),
  }),
);
