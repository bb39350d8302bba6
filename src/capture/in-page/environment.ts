// Records what scripts ask about the window. CSS follows a new width or colour scheme, but a script may have asked only
// once.
import { callers } from "./callers.js";

// A script that reads the width on every frame would otherwise cost a call stack each time.
const MOST_READINGS = 200;

const realMatchMedia = window.matchMedia.bind(window);
/** For each media query, its last answer and whether a script listens for changes. */
const queries = new Map<string, { matched: boolean; isWatched: boolean }>();
/** For each window width, the code that read it. */
const readers = new Map<number, (() => string)[]>();

export function watchEnvironment(): void {
  window.matchMedia = (query) => {
    const list = realMatchMedia(query);
    const asked = { isWatched: false, ...queries.get(list.media), matched: list.matches };
    queries.set(list.media, asked);
    for (const name of ["addListener", "addEventListener"] as const) {
      const listen = list[name].bind(list) as (...args: unknown[]) => void;
      list[name] = (...args: unknown[]) => {
        queries.get(list.media)!.isWatched = true;
        listen(...args);
      };
    }
    return list;
  };

  const width = Object.getOwnPropertyDescriptor(window, "innerWidth");
  Object.defineProperty(window, "innerWidth", {
    ...width,
    get() {
      const value: number = width?.get?.call(window);
      const known = readers.get(value) ?? [];
      if (known.length < MOST_READINGS) readers.set(value, [...known, callers()]);
      return value;
    },
  });
}

export const askedForScheme = () => [...queries.keys()].some((query) => query.includes("prefers-color-scheme"));

/** Whether a script read an earlier width and has not read the current one. */
export function missedResize(): boolean {
  const namesOf = (all: (() => string)[]) => all.map((name) => name()).filter(Boolean);
  const current = new Set(namesOf(readers.get(innerWidth) ?? []));
  return (
    namesOf([...readers.values()].flat()).some((name) => !current.has(name)) ||
    [...queries].some(
      ([query, { matched, isWatched }]) =>
        /width|orientation/.test(query) && !isWatched && realMatchMedia(query).matches !== matched,
    )
  );
}
