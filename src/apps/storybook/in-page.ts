// Each function here runs inside the page, and can use nothing outside itself.

interface StorybookWindow {
  __STORYBOOK_PREVIEW__?: {
    currentRender?: {
      phase?: string;
      story?: { argTypes?: Record<string, { options?: unknown[] }>; initialArgs?: object };
    };
  };
  __STORYBOOK_ADDONS_CHANNEL__?: { last(event: string): unknown[] | undefined };
}

export interface StoryState {
  /** Whether it has rendered, and its play function has ended. */
  isDone: boolean;
  isMissing: boolean;
  /** What the story or its play function threw. */
  error: string | undefined;
}

export function readStory(): StoryState {
  const { __STORYBOOK_PREVIEW__: preview, __STORYBOOK_ADDONS_CHANNEL__: channel } = window as StorybookWindow;
  const events = [
    "playFunctionThrewException",
    "storyThrewException",
    "storyErrored",
    "unhandledErrorsWhilePlaying",
    "configError",
  ];
  const [thrown] = events.flatMap((name) => channel?.last(name)?.flat() ?? []) as {
    message?: string;
    title?: string;
  }[];
  const has = (name: string) => document.body?.classList.contains(name) ?? false;
  const shown = has("sb-show-errordisplay")
    ? document.querySelector("#error-message")?.textContent || "an error"
    : undefined;
  const error = thrown?.message ?? thrown?.title ?? shown;
  return {
    isDone:
      /^(completed|finished)$/.test(preview?.currentRender?.phase ?? "") &&
      channel?.last("storyRendered") !== undefined,
    // A story whose file fails to load is announced as missing too.
    isMissing: channel?.last("storyMissing") !== undefined && (!error || /couldn.t find story|no story/i.test(error)),
    error,
  };
}

/** The value that the story's own `theme` arg takes for a theme. Returns undefined if it has no such arg. */
export function themeArgFor(theme: string): string | undefined {
  const { argTypes, initialArgs = {} } = (window as StorybookWindow).__STORYBOOK_PREVIEW__?.currentRender?.story ?? {};
  const names = theme === "dark" ? ["dark", "night"] : ["light", "day"];
  const own = (initialArgs as { theme?: unknown }).theme;
  if (argTypes?.theme?.options) return names.find((name) => argTypes.theme!.options!.includes(name));
  return typeof own === "string" && /^(light|dark|night)$/.test(own) ? names[0] : undefined;
}
