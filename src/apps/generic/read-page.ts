// Each function here runs inside the page, and can use nothing outside itself.

export interface PageState {
  isBlank: boolean;
  asksForPassword: boolean;
  /**
   * True if the page has one password field, under words such as "Sign in". A form to change a password has several.
   */
  isSignInForm: boolean;
  /** What the dev server's error overlay says. Undefined if there is none. */
  overlay: string | undefined;
  /** The words by which the page says that it does not exist. */
  notFound: string | undefined;
}

export function readPage(): PageState {
  const overlays = "vite-error-overlay, #webpack-dev-server-client-overlay, #rspack-dev-server-client-overlay";
  const media = "img, svg, canvas, video, iframe, object, embed, input, select, textarea, button, progress";
  // An app's root often has a height and a background long before it has any content.
  const drawsSomething = (element: Element) => {
    const { width, height } = element.getBoundingClientRect();
    if (width === 0 || height === 0) return false;
    const style = getComputedStyle(element);
    const isFilled = style.backgroundColor !== "rgba(0, 0, 0, 0)" || style.borderStyle !== "none";
    const hasPseudo = ["::before", "::after"].some((pseudo) => getComputedStyle(element, pseudo).content !== "none");
    const fillsWindow = width >= document.documentElement.clientWidth * 0.9 && height >= innerHeight * 0.9;
    return element.matches(media) || hasPseudo || style.backgroundImage !== "none" || (isFilled && !fillsWindow);
  };
  const passwords = [...document.querySelectorAll('input[type="password"]')].filter((one) => one.checkVisibility());
  const titles = [...document.querySelectorAll<HTMLElement>("h1, h2, h3, legend, form button")];
  const text = document.body?.innerText.trim();
  const overlay = document.querySelector(overlays);

  // An article or a dashboard may mention 404 too. So a whole heading or sentence must say it, on a page with little else.
  const findNotFound = () => {
    const main = document.querySelector<HTMLElement>('main, [role="main"]') ?? document.body;
    if (!main || main.innerText.length > 600) return undefined;
    const heading =
      /^((oops|sorry|error)\W*)*(404\W*(error)?|(404\W*)?(page\W*)not found\W*(404\W*)?|404\W*not found|not found)\W*$/i;
    const sentence =
      /^.{0,40}\b((can.?t|cannot|could.?n.?t|could not) (seem to )?find (the|this|that) page|(the|this|that) page\b.{0,40}\b(does.?n.?t|does not|could.?n.?t|could not|can.?t|cannot) (exist|be found))\b.{0,40}$/i;
    const textsOf = (selector: string) =>
      [...main.querySelectorAll<HTMLElement>(selector)].flatMap((one) =>
        one.checkVisibility() ? one.innerText.trim() : [],
      );
    const [first = ""] = textsOf("h1, h2, h3");
    const headings = [first, ...textsOf("h1, h2, h3").filter((one) => /404.*found|page/i.test(one))];
    return headings.find((one) => heading.test(one)) ?? textsOf("h1, h2, h3, p, div").find((one) => sentence.test(one));
  };
  return {
    isBlank:
      !text &&
      !window.__mbVisualCheck.hasShadowRoots() &&
      ![...document.querySelectorAll("body *")].some(drawsSomething),
    asksForPassword: document.querySelector('input[type="password"], input[autocomplete~="username"]') !== null,
    isSignInForm: passwords.length === 1 && titles.some(({ innerText }) => /\b(sign|log) ?[io]n\b/i.test(innerText)),
    overlay: overlay ? (overlay.shadowRoot?.querySelector(".message-body")?.textContent ?? "") : undefined,
    notFound: findNotFound(),
  };
}

/**
 * Many apps turn dark through a class or attribute on the root element, and ignore the browser's preference. If the
 * page's CSS names such a switch and no element has it, this sets it and returns true.
 */
export function setDarkSwitch(): boolean {
  const pattern =
    /(body)?(?:\.(dark|dark-mode|dark-theme|theme-dark)(?![\w\\-])|\[(data-[\w-]*(?:theme|mode|scheme)[\w-]*)="dark"\])/;
  const found = new Map<string, RegExpExecArray>();
  const search = (rules: CSSRuleList) => {
    for (const rule of rules) {
      const match = rule instanceof CSSStyleRule && pattern.exec(rule.selectorText);
      if (match) found.set(match[0], match);
      if (rule instanceof CSSImportRule && rule.styleSheet) searchSheet(rule.styleSheet);
      if ("cssRules" in rule) search(rule.cssRules as CSSRuleList);
    }
  };
  const searchSheet = (sheet: CSSStyleSheet) => {
    try {
      search(sheet.cssRules);
    } catch {
      // A sheet from another origin cannot be read.
    }
  };
  [...document.styleSheets, ...document.adoptedStyleSheets].forEach(searchSheet);
  // If an element already has the switch, the app sets it itself, or uses it for only a part of the page.
  if (found.size === 0 || document.querySelector([...found.keys()].join())) return false;
  for (const [, onBody, className, attribute] of found.values()) {
    const root = onBody ? document.body : document.documentElement;
    if (className) root.classList.add(className);
    if (attribute) root.setAttribute(attribute, "dark");
  }
  return true;
}

/** Whether a script may have read the theme only once, as the page started. */
export function readsThemeAtStart(): boolean {
  return window.__mbVisualCheck.askedForScheme() || document.querySelector("[data-mantine-color-scheme]") !== null;
}
