import { DEV_TOOLBARS } from "../../common/dev-toolbars.js";

const shadowRoots = new Set<ShadowRoot>();

/** Notes each shadow root as it is made, since a closed one cannot be found afterwards. */
export function watchShadowRoots(): void {
  const attach = Element.prototype.attachShadow;
  Element.prototype.attachShadow = function (init) {
    const root = attach.call(this, init);
    shadowRoots.add(root);
    return root;
  };
}

export function allRoots(): (Document | ShadowRoot)[] {
  // Roots declared in HTML are made without a call to attachShadow.
  for (const element of document.querySelectorAll("*")) if (element.shadowRoot) shadowRoots.add(element.shadowRoot);
  return [document, ...[...shadowRoots].filter(({ host }) => host.isConnected && !host.closest(DEV_TOOLBARS.join()))];
}

export type Roots = ReturnType<typeof allRoots>;

export function selectAll<E extends Element>(roots: Roots, selector: string): E[] {
  return roots.flatMap((root) => [...root.querySelectorAll<E>(selector)]);
}

export function describe(element: Element): string {
  const testId = element.getAttribute("data-testid");
  return element.localName + (testId ? `[data-testid="${testId}"]` : element.id ? `#${element.id}` : "");
}
