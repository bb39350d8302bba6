// Runs in the page, so it must stay self-contained.
import type { ObservedNode, Site, Snapshot, Style } from "../observation.js";
import type { Property } from "../properties.js";

export interface PageRequest {
  properties: [string, Property][];
  /** An id for this load. The page keeps it until it is loaded again. */
  newLoad: number;
  /** The load last seen, and how many of its sheets were received: their text is not sent again. */
  known: { load: number; sheets: number };
  mostNodes: number;
}

export interface PageSheet {
  href?: string;
  text?: string;
  media?: string;
  /** The file that Vite made this sheet from. */
  file?: string;
  fromProps?: boolean;
}

export interface PageReading {
  load: number;
  nodes: ObservedNode[];
  styles: Style[];
  sites: Site[];
  mountedFiles: string[];
  sheetIds: number[];
  newSheets: (PageSheet & { id: number })[];
  /** The text of a `<style>` may name a source map relative to this. */
  baseUrl: string;
  frame: Snapshot["frame"];
}

interface Component {
  displayName?: string;
  name?: string;
  render?: Component;
  type?: Component;
  __emotion_base?: unknown;
  styledComponentId?: string;
}

interface VueInstance {
  type: { name?: string; __name?: string; __file?: string };
  subTree?: { el?: unknown };
}

interface Fiber {
  return: Fiber | null;
  type: string | Component | null;
  /** Set where an owner is a server component, which has a name and no fiber. */
  name?: string;
  memoizedProps: Record<string, unknown> | null;
  _debugOwner?: Fiber | null;
  _debugSource?: { fileName: string; lineNumber: number } | null;
}

interface Memory {
  load: number;
  sheetCount: number;
  sheets: WeakMap<CSSStyleSheet, { id: number; rules: number }>;
}

/**
 * Returns a `PageReading` as JSON, which crosses to Node many times faster than an object. Returns null for too many
 * nodes.
 */
export function readPage(requestJson: string): string | null {
  const { properties, newLoad, known, mostNodes } = JSON.parse(requestJson) as PageRequest;
  const memory = ((window as unknown as Record<symbol, Memory>)[Symbol.for("mb-visual-check.observer")] ??= {
    load: newLoad,
    sheetCount: 0,
    sheets: new WeakMap(),
  });

  const UNDRAWN = new Set(["head", "script", "style", "link", "meta", "template", "noscript", "title", "defs"]);
  const OPAQUE = new Set(["canvas", "video", "iframe", "embed", "object"]);
  const FIELDS = new Set(["input", "textarea", "select"]);
  const VALUE_KEPT = /^(class|id|role|type|dir|lang|alt|name|tabindex|data-.*|aria-.*)$/;
  const STATES = [
    "hover",
    "focus",
    "focus-visible",
    "focus-within",
    "active",
    "checked",
    "placeholder-shown",
    "disabled",
    "indeterminate",
    "invalid",
    "user-invalid",
    "target",
  ];
  const LONGEST_TEXT = 120;

  function digest(text: string): number {
    let hash = 0;
    for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
    return hash >>> 0;
  }

  /** Shortens a URL. The origin differs between two instances, a query may hold a secret, and a data URL is large. */
  function briefUrl(url: string): string {
    return url.startsWith("data:") ? `data:${digest(url)}` : url.replace(/[?#].*/, "").replace(/.*\//, "");
  }

  /** A server that resizes images, as Next does, names the file in its query. */
  function imageName(address: string): string {
    return briefUrl(URL.parse(address)?.searchParams.get("url") ?? address).slice(0, LONGEST_TEXT);
  }

  function withBriefUrls(value: string): string {
    if (!value.includes("url(")) return value;
    return value.replace(/url\((?:"((?:\\.|[^"\\])*)"|([^)]*))\)/g, (_, a, b) => `url(${briefUrl(a ?? b)})`);
  }

  function table<T>() {
    const indexes = new Map<string, number>();
    const items: T[] = [];
    const indexOf = (key: string, item: T) =>
      indexes.get(key) ?? (indexes.set(key, items.length), items.push(item) - 1);
    return { items, indexOf };
  }

  const styles = table<Style>();
  const sites = table<Site>();
  const nodes: ObservedNode[] = [];
  const mountedFiles = new Set<string>();

  // Read the shorthand first. Most boxes have no margin, border or radius, and that saves reading four longhands.
  const shorthands = properties.map(([name]) => /^(padding|margin|border)-.*?(-width|-radius)?$/.exec(name));
  const shorthandOf = shorthands.map((parts, at) =>
    parts && !properties[at]![1].guard ? parts[1]! + (parts[2] ?? "") : undefined,
  );

  function readStyle(element: Element, computed: CSSStyleDeclaration, pseudo: boolean, inContainer: boolean): number {
    const { display } = computed;
    const shape = element instanceof SVGElement;
    const html = display !== "none" && !(shape && element.ownerSVGElement);
    const applies = {
      always: true,
      guarded: false,
      html,
      shape,
      container: html && /flex|grid/.test(display),
      item: html && inContainer,
      positioned: html && computed.position !== "static",
      list: display === "list-item",
      media: element.localName === "img" || element.localName === "video",
    };
    const typedValues = html && !pseudo ? element.computedStyleMap() : undefined;
    const isZero: Record<string, boolean> = {};
    const style: Style = {};
    let key = "";
    for (let at = 0; at < properties.length; at++) {
      const [name, property] = properties[at]!;
      if (!(property.guard ? property.guard in style : applies[property.applies])) continue;
      const shorthand = shorthandOf[at];
      if (shorthand && (isZero[shorthand] ??= computed.getPropertyValue(shorthand) === "0px")) continue;
      const value = property.typed && typedValues ? String(typedValues.get(name)) : computed.getPropertyValue(name);
      if (value === property.initial) continue;
      style[name] = withBriefUrls(value);
      key += `${at}:${value};`;
    }
    if (element === document.documentElement) style["color-scheme"] = computed.colorScheme;
    return styles.indexOf(key + (style["color-scheme"] ?? ""), style);
  }

  function boxOf(target: Element | Range) {
    const { x, y, width, height } = target.getBoundingClientRect();
    const round = (length: number) => Math.round(length * 100) / 100;
    return { x: round(x), y: round(y), width: round(width), height: round(height) };
  }

  /** Selectors need the names of all attributes, but the values of few. What the user typed is never kept. */
  function readAttributes(element: Element): Record<string, string> {
    const attributes: Record<string, string> = {};
    for (const name of element.getAttributeNames()) {
      const value = element.getAttribute(name)!;
      const harmless = VALUE_KEPT.test(name) && !name.includes("value") && value.length <= 80 && !value.includes("/");
      attributes[name] = name === "style" ? withBriefUrls(value) : name === "class" || harmless ? value : "";
    }
    return attributes;
  }

  function readContent(element: Element): number | undefined {
    if (element instanceof HTMLImageElement) return digest(briefUrl(element.currentSrc));
    if (element instanceof SVGElement && element.ownerSVGElement) {
      const geometry = ["d", "points", "transform", "x", "y", "cx", "cy", "r", "width", "height", "href"];
      return digest(geometry.map((name) => element.getAttribute(name)).join());
    }
    if (!FIELDS.has(element.localName) && !(element as HTMLElement).isContentEditable) return undefined;
    const { type, value = element.textContent ?? "", placeholder, checked } = element as HTMLInputElement;
    // A digest of one byte shows that the value changed, without revealing it.
    return digest(`${type === "password" ? Boolean(value) : value}|${placeholder}|${checked}`) % 251;
  }

  const climbed = new Set<Fiber>();
  let fiberKey: string | undefined;

  function nameOf(type: Fiber["type"] | undefined): string | undefined {
    if (!type || typeof type === "string") return undefined;
    return type.displayName || type.name || nameOf(type.render ?? type.type);
  }

  const isStyled = ({ type }: Fiber) =>
    typeof type === "object" && Boolean(type?.__emotion_base ?? type?.styledComponentId);
  /** Libraries name their components like `@mantine/core/Box`, `Styled(div)` or `Primitive.div`. */
  const plainName = (fiber: Fiber | null | undefined) =>
    /^[A-Z]\w*$/.exec(nameOf(fiber?.type) ?? fiber?.name ?? "")?.[0];

  function readVueSite(element: Element): number[] | undefined {
    const instance = (element as { __vueParentComponent?: VueInstance }).__vueParentComponent;
    const { name, __name, __file } = instance?.type ?? {};
    const owner = name ?? __name ?? /(\w+)\.vue$/.exec(__file ?? "")?.[1];
    const isRoot = instance?.subTree?.el === element || undefined;
    return owner ? [sites.indexOf(`${owner}:${isRoot}`, { file: null, line: 0, props: [], owner, isRoot })] : undefined;
  }

  function readSites(element: Element, node: ObservedNode): number[] | undefined {
    if (!fiberKey || !(fiberKey in element)) {
      fiberKey = Object.keys(element).find((key) => key.startsWith("__reactFiber$")) ?? fiberKey;
    }
    const own = fiberKey ? (element as unknown as Record<string, Fiber | undefined>)[fiberKey] : undefined;
    if (!own) return readVueSite(element);
    for (let fiber: Fiber | null = own; fiber && !climbed.has(fiber); fiber = fiber.return) {
      climbed.add(fiber);
      if (!fiber._debugSource) continue;
      const { fileName: file, lineNumber: line } = fiber._debugSource;
      mountedFiles.add(file);
      (node.mounts ??= []).push(sites.indexOf(`${file}:${line}:`, { file, line, props: [] }));
    }
    const chain = [own];
    for (let fiber = own.return; fiber && typeof fiber.type !== "string"; fiber = fiber.return) chain.push(fiber);
    // React 19 gives no file for JSX, so the app's own components are recognised by their names.
    const isAppCode = (fiber: Fiber) =>
      "_debugSource" in fiber ? fiber._debugSource : plainName(fiber._debugOwner) && !isStyled(fiber._debugOwner!);
    const makers = chain.filter(isAppCode).slice(0, 4);
    // An inner part of a library's component has no JSX of its own in the app.
    for (let owner = own._debugOwner; owner && makers.length === 0; owner = owner._debugOwner) {
      if (isAppCode(owner)) makers.push(owner);
    }
    return makers.map((fiber) => {
      const { _debugSource: source, _debugOwner: parent, memoizedProps } = fiber;
      const site: Site = {
        file: source?.fileName ?? null,
        line: source?.lineNumber ?? 0,
        props: Object.keys(memoizedProps ?? {}).filter((name) => memoizedProps![name] !== undefined),
        owner: plainName(parent),
        // React keeps two copies of each fiber, so owners are compared by type.
        isRoot: chain.some(({ type }) => type === parent?.type) || undefined,
        styled: isStyled(fiber) ? plainName(fiber) : undefined,
      };
      return sites.indexOf(`${site.file}:${site.line}:${site.props}:${site.owner}:${site.isRoot}:${site.styled}`, site);
    });
  }

  const states = new Map<Element, string[]>();
  for (const state of STATES) {
    for (const element of document.querySelectorAll(`:${state}`)) {
      states.set(element, [...(states.get(element) ?? []), state]);
    }
  }
  const running = document.getAnimations().filter((animation) => animation.playState === "running");
  const animated = new Set(running.map((animation) => (animation.effect as KeyframeEffect | null)?.target));
  const range = document.createRange();

  function visitPseudo(element: Element, parent: number, tag: string, inContainer: boolean) {
    const computed = getComputedStyle(element, tag);
    const content = tag === "::placeholder" ? "" : computed.content;
    if (content === "none" || content === "normal" || computed.display === "none") return;
    const style = readStyle(element, computed, true, inContainer);
    nodes.push({ parent, tag, box: nodes[parent]!.box, style, content: digest(withBriefUrls(content)) });
  }

  /** Reads adjacent text nodes as one. React splits `{count} rows` in two, and a migration may split it differently. */
  function visitText(first: Text, parent: number): Node {
    let last = first;
    let text = first.data;
    while (last.nextSibling instanceof Text) text += (last = last.nextSibling).data;
    text = text.replace(/\s+/g, " ").trim();
    if (text) {
      range.setStartBefore(first);
      range.setEndAfter(last);
      const content = text.length > LONGEST_TEXT ? digest(text) : undefined;
      const { style } = nodes[parent]!;
      nodes.push({ parent, tag: "#text", box: boxOf(range), style, text: text.slice(0, LONGEST_TEXT), content });
    }
    return last;
  }

  function visit(element: Element, parent: number, inContainer: boolean) {
    const tag = element.localName;
    if (UNDRAWN.has(tag) || nodes.length > mostNodes) return;
    const computed = getComputedStyle(element);
    const node: ObservedNode = {
      parent,
      tag,
      box: boxOf(element),
      style: readStyle(element, computed, false, inContainer),
      attributes: readAttributes(element),
      content: readContent(element),
      image: element instanceof HTMLImageElement ? imageName(element.currentSrc) : undefined,
      states: states.get(element),
    };
    const at = nodes.push(node) - 1;
    const style = styles.items[node.style]!;
    if (style.display === "none") {
      const inside = new Set([...element.querySelectorAll("[class]")].flatMap(({ classList }) => [...classList]));
      if (inside.size > 0) node.hiddenClasses = [...inside];
      return;
    }
    if (element.shadowRoot) node.hasShadow = true;

    node.sites = readSites(element, node);
    const moving = element instanceof HTMLImageElement && /\.gif\b|^data:image\/gif/i.test(element.currentSrc);
    if (OPAQUE.has(tag) || moving || element.shadowRoot || animated.has(element)) node.opaque = true;
    if (parent < 0 || "overflow-x" in style || "overflow-y" in style) {
      const spill = { x: element.scrollWidth - element.clientWidth, y: element.scrollHeight - element.clientHeight };
      if (spill.x > 0 || spill.y > 0) node.spill = spill;
      if (element.scrollLeft || element.scrollTop) node.content = digest(`${element.scrollLeft} ${element.scrollTop}`);
    }
    if (node.states?.includes("placeholder-shown")) visitPseudo(element, at, "::placeholder", false);
    if (FIELDS.has(tag) || (element as HTMLElement).isContentEditable) return;

    const isContainer = style.display === "contents" ? inContainer : /flex|grid/.test(style.display ?? "");
    const hasPseudos = element instanceof HTMLElement;
    if (hasPseudos) visitPseudo(element, at, "::before", isContainer);
    for (let child: Node | null = element.firstChild; child; child = child.nextSibling) {
      if (child instanceof Element) visit(child, at, isContainer);
      else if (child instanceof Text) child = visitText(child, at);
    }
    if (hasPseudos) visitPseudo(element, at, "::after", isContainer);
  }

  const sheetIds: number[] = [];
  const newSheets: PageReading["newSheets"] = [];

  function visitSheet(sheet: CSSStyleSheet) {
    if (sheet.disabled) return;
    let rules: CSSRuleList | undefined;
    try {
      rules = sheet.cssRules;
    } catch {
      // A sheet from another origin hides its rules. Its text is taken from the network instead.
    }
    for (const rule of rules ?? []) {
      if (rule instanceof CSSImportRule && rule.styleSheet) visitSheet(rule.styleSheet);
      else if (!(rule instanceof CSSLayerStatementRule)) break;
    }
    let seen = memory.sheets.get(sheet);
    if (!seen || seen.rules !== (rules?.length ?? 0)) {
      memory.sheets.set(sheet, (seen = { id: memory.sheetCount++, rules: rules?.length ?? 0 }));
    }
    sheetIds.push(seen.id);
    if (known.load === memory.load && seen.id < known.sheets) return;
    const owner = sheet.ownerNode instanceof HTMLElement ? sheet.ownerNode : undefined;
    newSheets.push({
      id: seen.id,
      href: sheet.href ?? undefined,
      text: sheet.href ? undefined : owner?.textContent || Array.from(rules ?? [], (rule) => rule.cssText).join("\n"),
      media: sheet.media.mediaText || undefined,
      file: owner?.dataset.viteDevId,
      fromProps: owner?.dataset.mantineStyles === "inline",
    });
  }

  function pathTo(element: Element): string {
    const { parentElement: parent, localName } = element;
    if (!parent) return ":root";
    const twins = [...parent.children].filter((child) => child.localName === localName);
    return `${pathTo(parent)} > ${CSS.escape(localName)}:nth-of-type(${twins.indexOf(element) + 1})`;
  }

  visit(document.documentElement, -1, false);
  if (nodes.length > mostNodes) return null;
  for (const sheet of document.styleSheets) visitSheet(sheet);

  return JSON.stringify({
    load: memory.load,
    nodes,
    styles: styles.items,
    sites: sites.items,
    mountedFiles: [...mountedFiles],
    sheetIds,
    newSheets,
    baseUrl: document.baseURI,
    frame: frameElement ? { selector: pathTo(frameElement), box: boxOf(frameElement) } : undefined,
  } satisfies PageReading);
}

/** Which of these `@media` and `@supports` conditions hold. */
export function conditionsThatHold(conditions: string[]): string[] {
  return conditions.filter((condition) => {
    const query = condition.slice(condition.indexOf(" ") + 1);
    return condition.startsWith("@media") ? matchMedia(query).matches : CSS.supports(query);
  });
}
