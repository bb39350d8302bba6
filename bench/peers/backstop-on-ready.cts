import type { Page } from "@playwright/test";
import preparation = require("./prepare-page.js");

export = async (page: Page) => {
  await preparation.settle(page);
  await preparation.growToFit(page);
};
