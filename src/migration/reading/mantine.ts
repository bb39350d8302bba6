// The CSS that Mantine's style props and layout components produce.
import { PROPERTY_OF_PROP } from "../style-props.js";
import { colourNamed } from "./helpers.js";
import { marker } from "./values.js";

const FLEX = { display: "flex", "justify-content": "flex-start", gap: "var(--mantine-spacing-md)" };

/** The components whose styles we know completely, each with its own declarations. */
const SET_BY_COMPONENT: Record<string, Record<string, string>> = {
  Box: {},
  Flex: { display: "flex" },
  Stack: { ...FLEX, "flex-direction": "column", "align-items": "stretch" },
  Group: { ...FLEX, "flex-wrap": "wrap", "align-items": "center" },
  Center: { display: "flex", "align-items": "center", "justify-content": "center" },
  Text: { margin: "0", padding: "0", "text-decoration": "none", "font-size": "var(--mantine-font-size-md)" },
};
const METABASE_TEXT = { color: "var(--mb-color-text-primary)", "line-height": "1.5rem" };
const UNITLESS = /^(opacity|flex|flex-grow|flex-shrink|font-weight|line-height|z-index|order|zoom|--.*)$/;
const SIZE_KEY = /^(-?)(xs|sm|md|lg|xl)$/;

/** Returns undefined for a component that is not known in full. */
export function setByComponent(name: string, source: string): Record<string, string> | undefined {
  const own = Object.hasOwn(SET_BY_COMPONENT, name) ? SET_BY_COMPONENT[name] : undefined;
  if (name !== "Text") return own;
  const byTheme = marker("code", "the theme");
  return { ...own, ...(source.startsWith("metabase/") ? METABASE_TEXT : { "line-height": byTheme }) };
}

/** The tag that a component renders unless it is told another. */
export function tagOfComponent(name: string, source: string): string | undefined {
  if (name === "Text" && !source.startsWith("metabase/")) return "p";
  return Object.hasOwn(SET_BY_COMPONENT, name) ? "div" : undefined;
}

/** A bare number is a length in pixels, for React and for Mantine alike. */
export function withUnit(property: string, value: string): string {
  return /^-?[\d.]+$/.test(value) && !UNITLESS.test(property) ? `${value}px` : value;
}

/** The declarations that a prop gives. Returns undefined for a prop that is not known to be about style. */
export function setByProp(prop: string, value: string, component: string): Record<string, string> | undefined {
  if (component === "Text") {
    if (prop === "size") return { ...setByProp("fz", value, ""), "line-height": marker("code", "size") };
    if (prop === "truncate") return { overflow: "hidden", "text-overflow": "ellipsis", "white-space": "nowrap" };
    if (prop === "inherit") return { "font-size": "inherit", "font-weight": "inherit", "line-height": "inherit" };
    if (prop === "span") return {};
  }
  const property = PROPERTY_OF_PROP.get(prop);
  return property === undefined ? undefined : { [property]: valueOfProp(property, value) };
}

function valueOfProp(property: string, value: string): string {
  if (property.endsWith("color")) return colourNamed(value);
  const [, minus, key] = SIZE_KEY.exec(value) ?? [];
  if (!key) return /^(font-family|border)$/.test(property) ? marker("code", value) : withUnit(property, value);
  const scale = /^(font-size|line-height)$/.test(property)
    ? property
    : property.endsWith("radius")
      ? "radius"
      : "spacing";
  const token = `var(--mantine-${scale}-${key})`;
  return minus ? `calc(${token} * -1)` : token;
}
