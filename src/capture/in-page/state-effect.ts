// Describes what forcing hover or focus does to the page, so that the two sides can be compared without a frame.
import { paintOf } from "./paint-styles.js";
import { MARKS, type StateEffect } from "./protocol.js";
import { PSEUDO_CLASSES, type StateRule } from "./state-rules.js";

const PSEUDO_ELEMENT = /::[\w-]+(\([^)]*\))?(:[\w-]+)*/g;
const UNREAD_PSEUDO_ELEMENT = /::(?!before|after)/;
const NATIVE_BY_BORDER = 'button, input:is(:not([type]), [type="text"], [type="button"], [type="submit"])';
/** Properties that change nothing about how the children of an element are painted. */
const NOT_HANDED_DOWN = /^(background|border|outline|box-shadow|cursor|transition|z-index|pointer-events)/;
const PICTURES = "img, image, use, canvas, video, iframe, object, embed";

interface Resting {
  /** The elements that a state could restyle, with how they are painted at rest. */
  paints: Map<Element, string>;
  boxes: Map<Element, DOMRect>;
  /** The declarations for parts whose styles cannot be read, such as a placeholder or a slider's thumb. */
  unread: string[];
}

let resting: Resting | undefined;

/** Call it with the interactive elements marked, and no state forced. */
export function noteRestingStyles(rules: StateRule[] | undefined): void {
  resting = undefined;
  if (!rules) return;
  const matched = rules.map((rule) => ({ rule, elements: elementsOf(rule) })).filter(({ elements }) => elements.length);
  // The browser has rules of its own for focus rings and native controls.
  const candidates = new Set(document.querySelectorAll(`[${MARKS.focus}]`));
  for (const { rule, elements } of matched) {
    const staysOnElement = rule.properties.every((name) => NOT_HANDED_DOWN.test(name));
    for (const element of elements) {
      for (const one of staysOnElement ? [element] : [element, ...element.querySelectorAll("*")]) candidates.add(one);
    }
  }
  resting = {
    paints: new Map([...candidates].map((element) => [element, paintOf(element)])),
    boxes: new Map([...candidates].map((element) => [element, element.getBoundingClientRect()])),
    unread: matched.flatMap(({ rule }) => (UNREAD_PSEUDO_ELEMENT.test(rule.selector) ? rule.declarations : [])),
  };
}

/** The elements that a rule matches at rest, or will match in either forced state. */
function elementsOf({ selector }: StateRule): Element[] {
  const atRest = selector.replace(PSEUDO_ELEMENT, ":is(*)");
  const hovered = atRest.replace(PSEUDO_CLASSES.hover, `[${MARKS.hover}]`);
  const focused = atRest
    .replace(PSEUDO_CLASSES.within, `[${MARKS.within}]`)
    .replace(PSEUDO_CLASSES.focus, `[${MARKS.focus}]`);
  return [...document.querySelectorAll([atRest, hovered, focused].join())];
}

/** Returns undefined if the page's styles could not all be read. */
export function readStateEffect(): StateEffect | undefined {
  if (!resting) return undefined;
  const styles = [...resting.unread];
  const places: string[] = [];
  let showsPictures = false;
  const range = document.createRange();
  const walker = document.createTreeWalker(document, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (node instanceof Text) {
      range.selectNode(node);
      if (node.data.trim()) places.push(boxText(range.getBoundingClientRect()));
      continue;
    }
    const element = node as Element;
    const box = element.getBoundingClientRect();
    const change = changeOf(element, box, resting);
    if (change) styles.push(change);
    showsPictures ||= change !== undefined && (element.matches(PICTURES) || change.includes("url("));
    const cover = coverOf(element);
    if (change || cover) places.push(boxText(box) + cover);
  }
  return { styles: styles.join("\n"), places: places.filter(Boolean).join("\n"), showsPictures };
}

/** How an element looks now, if the state changed that. */
function changeOf(element: Element, box: DOMRect, { paints, boxes }: Resting): string | undefined {
  const was = boxes.get(element);
  if (!was) return undefined;
  const paint = paintOf(element);
  const move = [box.x - was.x, box.y - was.y, box.width - was.width, box.height - was.height];
  const isNative = isPaintedByBrowser(element);
  return isNative || paint !== paints.get(element) || move.some(Boolean) ? `${isNative} ${paint} ${move}` : undefined;
}

/** A native control shows its states with no change of style. A button or text field with a border of its own is not one. */
function isPaintedByBrowser(element: Element): boolean {
  if (!element.matches("button, input, select, textarea")) return false;
  const { appearance, borderTopStyle } = getComputedStyle(element);
  return appearance !== "none" && (!element.matches(NATIVE_BY_BORDER) || /inset|outset/.test(borderTopStyle));
}

/** The properties by which an element could cover or clip a neighbour's focus ring. They may have no effect at rest. */
function coverOf(element: Element): string {
  const style = getComputedStyle(element);
  const isFilled = style.backgroundColor !== "rgba(0, 0, 0, 0)" || style.backgroundImage !== "none";
  const clips = style.overflow !== "visible" || style.clipPath !== "none" || /paint|content|strict/.test(style.contain);
  if (!isFilled && !clips && style.zIndex === "auto") return "";
  return [isFilled, clips, style.clipPath, style.zIndex, style.position === "static", style.borderRadius].join();
}

function boxText({ x, y, width, height }: DOMRect): string {
  return width > 0 || height > 0 ? `${x},${y},${width},${height} ` : "";
}
