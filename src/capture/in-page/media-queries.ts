let hasAsked = false;

export const askedForScheme = () => hasAsked;

export function watchMediaQueries(): void {
  const match = window.matchMedia.bind(window);
  window.matchMedia = (query) => {
    hasAsked ||= String(query).includes("prefers-color-scheme");
    return match(query);
  };
}
