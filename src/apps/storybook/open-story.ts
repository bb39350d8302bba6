import type { Page } from "@playwright/test";
import type { OpenPage, PageRequest } from "../../capture/app-driver.js";
import { navigate } from "../../capture/navigate.js";
import { MissingPage, PageFailure } from "../../capture/page-failure.js";
import { printable } from "../../common/text.js";
import type { Settings } from "../../config/settings.js";
import { storyOf } from "../../config/stories.js";
import { applyThemeSwitch } from "../generic/theme-switch.js";
import { readStory, themeArgFor } from "./in-page.js";

const LONGEST_QUOTE = 300;

export async function openStory(
  page: Page,
  url: string,
  { path, theme }: PageRequest,
  themeSwitch: Settings["themeSwitch"],
): Promise<OpenPage> {
  const id = storyOf(path);
  if (!id) {
    throw new PageFailure(
      `${path} is not a story.`,
      "Give the address that Storybook shows, such as '/?path=/story/button--primary'.",
    );
  }
  const own = new URL(path, "http://localhost").searchParams;
  const withTheme = (name: string, value: string | undefined) =>
    [own.get(name), value && `theme:${value}`].filter(Boolean).join(";");
  const isConfigured = Object.keys(themeSwitch).length > 0;
  const load = async (themeArg: string | undefined) => {
    const query = {
      id,
      viewMode: "story",
      globals: withTheme("globals", isConfigured ? undefined : theme),
      args: withTheme("args", themeArg),
    };
    const address = `${url}/iframe.html?${new URLSearchParams(Object.entries(query).filter(([, value]) => value))}`;
    await navigate(page, await applyThemeSwitch(page, address, themeSwitch[theme]));
  };
  await load(undefined);
  let hasChosenArg = isConfigured;

  return {
    async inspect() {
      const { isDone, isMissing, error } = await page.evaluate(readStory);
      if (isMissing) return { pending: [], failure: new MissingPage(`Storybook has no story ${id}.`) };
      if (error === undefined) return { pending: isDone ? [] : ["the story to render, and its play function to end"] };
      const problem = `The story threw: ${printable(error.split("\n")[0]!.slice(0, LONGEST_QUOTE))}`;
      return { pending: [], failure: new PageFailure(problem, "Open it in Storybook and fix the error.") };
    },
    // A story's `theme` arg overrides the global. The values that it takes are known only once the story has loaded.
    async arrange() {
      const themeArg = hasChosenArg ? undefined : await page.evaluate(themeArgFor, theme);
      hasChosenArg = true;
      if (themeArg) await load(themeArg);
      return themeArg !== undefined;
    },
    hasFollowedResize: () => page.evaluate(() => !window.__mbVisualCheck.missedResize()),
    // Always reload. Changing a global renders the story again without its play function, which can look different.
    switchTheme: async () => false,
    themeFailure: async () => undefined,
    close: async () => {},
  };
}
