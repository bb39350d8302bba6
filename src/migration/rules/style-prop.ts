import type { Declaration } from "postcss";
import type { Declared } from "../reading/declared.js";
import type { Styling } from "../reading/styling.js";
import type { Edit, Violation } from "../rule.js";
import { atRulesAround, declarationsOf, type Sheet, startLine, type StyleRule } from "../sheet.js";
import { STYLE_PROPS } from "../style-props.js";

const SPACING_OR_SIZE = /^(padding|margin|gap|((min|max)-)?(width|height))/;
const FLEX_CONTAINER_ONLY = /^(gap|align-items|justify-content|flex-direction|flex-wrap)$/;
/**
 * Matches the components that take style props: all except those that render no element, or apply `className` and props
 * to different elements.
 */
const WITH_STYLE_PROPS = /^(?!(Tooltip|Popover|Menu|HoverCard|Modal|Drawer|Portal|Transition)$)/;
const BREAKPOINT = /^(screen and )?\((--breakpoint-min-\w+|min-width:[^()]+)\)$/;

/** @param elements The elements of the scripts that may use the module. */
export function styleProp({ path, after, changed }: Edit<Sheet>, elements: readonly Styling[]): Violation[] {
  const staying = mustStay(after);
  const responsive = setAtBreakpoints(after);
  return after.rules.flatMap((rule) => {
    const name = plainClass(rule);
    if (!name) return [];
    const declarations = declarationsOf(rule);
    const users = elements.filter(({ classes }) => classes.includes(`${path}#${name}`));
    const isGrid = declarations.some(({ prop, value }) => prop === "display" && value.includes("grid"));
    const movable = declarations.filter(
      (declaration) =>
        changed.has(startLine(declaration)) &&
        isExpressible(declaration) &&
        !staying.has(keyOf(name, declaration)) &&
        users.every((user) => canTake(user, name, declaration)) &&
        !(isGrid && FLEX_CONTAINER_ONLY.test(declaration.prop)),
    );
    if (!movable[0]) return [];
    const propOf = (declaration: Declaration) =>
      STYLE_PROPS.get(declaration.prop) + (responsive.has(keyOf(name, declaration)) ? " (with every breakpoint)" : "");
    const props = [...new Set(movable.map(propOf))].join(", ");
    const message = `Style props can express part of .${name}: ${props}.`;
    return [{ rule: "style-prop", line: startLine(movable[0]), advice: true, message }];
  });
}

/** The element has to take the prop, and must have no other rule for the property, since the prop would beat it. */
function canTake({ mantine, declarations }: Styling, name: string, declaration: Declaration): boolean {
  const takers = FLEX_CONTAINER_ONLY.test(declaration.prop) ? /^(Flex|Stack|Group)$/ : WITH_STYLE_PROPS;
  const isRival = ({ origin, setBy, property }: Declared) =>
    (origin === "module" || origin === "emotion") &&
    setBy !== `.${name}` &&
    familyOf(property) === familyOf(declaration.prop);
  return mantine !== undefined && takers.test(mantine) && !declarations.some(isRival);
}

/** A style prop becomes an inline style, which would beat a `:hover` or modifier rule for the same property. */
function mustStay({ rules }: Sheet): Set<string> {
  return keysWhere(rules, (rule, declaration) => !plainClass(rule) || !isExpressible(declaration));
}

/**
 * Finds properties that are also set at a breakpoint. A plain prop would override those rules, so they must move too,
 * as `mb={{ base: …, md: … }}`.
 */
function setAtBreakpoints({ rules }: Sheet): Set<string> {
  return keysWhere(rules, (_rule, declaration) => atRulesAround(declaration).some(({ name }) => name === "media"));
}

function keysWhere(rules: StyleRule[], holds: (rule: StyleRule, declaration: Declaration) => boolean): Set<string> {
  return new Set(
    rules.flatMap((rule) =>
      declarationsOf(rule)
        .filter((declaration) => holds(rule, declaration))
        .flatMap((declaration) => styledClasses(rule).map((name) => keyOf(name, declaration))),
    ),
  );
}

/** A shorthand and its longhands share a key. */
function keyOf(className: string, { prop }: Declaration): string {
  return `${className} ${familyOf(prop)}`;
}

const familyOf = (property: string) => /^(padding|margin|background)/.exec(property)?.[0] ?? property;

function styledClasses({ selectors, parent }: StyleRule): string[] {
  const subjects = selectors.flatMap(({ compounds }) => compounds.slice(-1));
  const inherits = parent && subjects.some(({ nodes }) => nodes.some(({ type }) => type === "nesting"));
  return [...subjects.flatMap(({ classes }) => classes), ...(inherits ? styledClasses(parent) : [])];
}

function plainClass({ selectors, parent }: StyleRule): string | undefined {
  const [only, ...others] = selectors.flatMap(({ compounds }) => compounds);
  const isPlain = !parent && others.length === 0 && only?.nodes.length === 1 && only.nodes[0]?.type === "class";
  return isPlain ? only.classes[0] : undefined;
}

function isExpressible(declaration: Declaration): boolean {
  if (!STYLE_PROPS.has(declaration.prop) || declaration.important) return false;
  return atRulesAround(declaration).every(
    ({ name, params }) =>
      name === "layer" || (name === "media" && BREAKPOINT.test(params) && SPACING_OR_SIZE.test(declaration.prop)),
  );
}
