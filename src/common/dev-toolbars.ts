/** What frameworks add to a page in development only. These show build progress and timings, so they vary by themselves. */
export const DEV_TOOLBARS = [
  "nextjs-portal",
  "next-route-announcer",
  "astro-dev-toolbar",
  "#nuxt-devtools-container",
  "#__vue-devtools-container__",
  "#vue-inspector-container",
];
