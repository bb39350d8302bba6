/** The kinds of app that have an adapter. The flag, the config's types and its validation all come from this list. */
export const APP_KINDS = ["metabase", "storybook", "generic"] as const;

export type AppKind = (typeof APP_KINDS)[number];
