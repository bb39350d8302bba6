/** The media features that a look can switch on. Every other shot has a mouse, a screen, and reduced motion. */
export const MEDIA_FEATURES = ["touch", "motion", "print", "contrast", "forced-colors"] as const;
export type MediaFeature = (typeof MEDIA_FEATURES)[number];

/** The pseudo-classes that a look can force, each with the elements that can really have it. */
export const FORCEABLE = {
  hover: "*",
  active: "*",
  focus: 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable="true"]',
  disabled: "button, input, select, textarea, fieldset, option",
  checked: 'input[type="checkbox"], input[type="radio"], option',
  indeterminate: 'input[type="checkbox"]',
  invalid: "input, select, textarea, form",
  "user-invalid": "input, select, textarea",
  target: "[id]",
} as const;
export type Forceable = keyof typeof FORCEABLE;

export interface ScrollTarget {
  /** The element, or the frame that holds it and then the element in that frame. */
  selectors: string[];
  /** "element" centres the element. "middle" and "end" scroll every scroller around it to that position. */
  to: "element" | "middle" | "end";
}

/** What an extra shot does to the page, to show a part of the change that no default shot does. */
export interface Look<Scroll = ScrollTarget> {
  media?: MediaFeature;
  force?: Forceable[];
  /** If set, the viewport keeps its height. A taller viewport would leave nothing to scroll. */
  scroll?: Scroll;
  /** The page as it is before any timer of a second or more has fired. */
  early?: true;
}
