const MARKERS: [RegExp, string][] = [
  [/^\/(public|embed)\/(dashboard|question)\//, '[data-testid="embed-frame"]'],
  [/^\/dashboard\/\d/, '[data-testid="dashboard"]'],
  [/^\/(question|model)\/\d+[^/]*\/?$/, '[data-testid="query-builder-root"]'],
  // A custom home page is a dashboard.
  [/^\/$/, '[data-testid="home-page"], [data-testid="dashboard"]'],
];

export const pathnameOf = (path: string) => path.replace(/[?#].*/s, "");

/** Public and embedded pages ignore the user's setting, and take their theme from the hash. */
export function isShared(path: string): boolean {
  return /^\/(public|embed)\//.test(path);
}

export function isForSignedOut(path: string): boolean {
  return isShared(path) || path.startsWith("/auth/");
}

/** A selector that matches once the page has rendered. It is needed because no loader shows while the bundle starts. */
export function markerOf(path: string): string {
  return MARKERS.find(([route]) => route.test(pathnameOf(path)))?.[1] ?? "#root :is(a, button, h1, h2, input, main)";
}

export function withThemeInHash(path: string, theme: "light" | "dark"): string {
  const [, address = "", hash = ""] = /^([^#]*)#?(.*)$/s.exec(path) ?? [];
  const options = hash.split("&").filter((option) => option && !option.startsWith("theme="));
  return `${address}#${[...options, `theme=${theme === "dark" ? "night" : "light"}`].join("&")}`;
}
