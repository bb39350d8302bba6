/** How to recognise the socket on which a dev server tells its pages of a new build. */
export type HotChannel = { protocol: string } | { port: string; path: string };
