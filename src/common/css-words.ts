export const EDGES = ["top", "right", "bottom", "left"] as const;
export const CORNERS = ["top-left", "top-right", "bottom-right", "bottom-left"] as const;

/** `margin-top` as `marginTop`. */
export const camelCased = (property: string) => property.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** `marginTop` as `margin-top`. */
export const hyphenated = (key: string) => key.replace(/[A-Z]/g, "-$&").toLowerCase();

/** Removes spaces, quotes and case, so that a value in source code can be compared with the one that is served. */
export const squeezed = (text: string) => text.replace(/[\s"'`]/g, "").toLowerCase();
