// Each function here runs inside the page, and can use nothing outside itself.

interface MetabaseWindow {
  Metabase?: {
    store?: {
      dispatch(action: unknown): void;
      getState(): {
        app?: { errorPage?: { status?: number } | null };
        dashboard?: { loadingDashCards?: { loadingStatus?: string } };
      };
    };
  };
}

export interface PageState {
  hasMarker: boolean;
  isLoadingCards: boolean;
  error: "missing" | "forbidden" | "crashed" | "component-crashed" | "card-failed" | undefined;
}

export function readState(marker: string): PageState {
  const state = (window as MetabaseWindow).Metabase?.store?.getState();
  const has = (selector: string) => document.querySelector(selector) !== null;
  const hasMarker = has(marker);
  // A dashboard may contain any text. So an error's wording counts only if the page that was asked for is not showing.
  const isKnownPage = hasMarker && !marker.startsWith("#root");
  const text = isKnownPage ? "" : (document.querySelector<HTMLElement>("#root")?.innerText ?? "");
  const errorPage = state?.app?.errorPage;
  const warnings = [...document.querySelectorAll('[data-testid="dashcard"] .Icon-warning')];

  const errors: [PageState["error"], boolean][] = [
    ["missing", errorPage?.status === 404 || has('[aria-label="error page"]')],
    ["forbidden", errorPage?.status === 403 || /permission to see that/.test(text)],
    ["crashed", Boolean(errorPage) || /Something.s gone wrong/.test(text)],
    ["component-crashed", has('[data-testid="error-boundary"]')],
    [
      "card-failed",
      warnings.some((icon) => icon.closest('[data-testid="dashcard"]')?.textContent?.includes("problem displaying")),
    ],
  ];
  return {
    hasMarker,
    isLoadingCards: has('[data-testid="dashboard"]') && state?.dashboard?.loadingDashCards?.loadingStatus === "running",
    error: errors.find(([, isShown]) => isShown)?.[0],
  };
}

/** Makes the app fetch its settings again. This uses Metabase's internals, so the caller checks that it worked. */
export function rereadSettings(): boolean {
  const store = (window as MetabaseWindow).Metabase?.store;
  store?.dispatch({ type: "metabase-api/invalidateTags", payload: ["session-properties"] });
  return store !== undefined;
}

/** A click from script, since a real one would leave the button hovered. */
export function closeSidebar(): boolean {
  const toggle = document.querySelector<HTMLElement>('[data-testid="sidebar-toggle"]');
  const isOpen = document.querySelector('[data-testid="main-navbar-root"]:not([aria-hidden="true"])') !== null;
  if (!toggle || !isOpen) return false;
  toggle.click();
  return true;
}

export function showsTheme(theme: string): boolean {
  return document.documentElement.dataset.mantineColorScheme === theme;
}

interface Route {
  path?: string;
  component?: unknown;
  indexRoute?: Route;
  childRoutes?: Route[];
}

interface Fiber {
  child: Fiber | null;
  sibling: Fiber | null;
  memoizedProps?: { routes?: Route[] } | null;
}

/**
 * Lists each route of react-router 3 with the names of its components and their parents. Returns nothing for another
 * router.
 */
export function readRoutes(): { pattern: string; names: string[] }[] {
  const [, root] =
    Object.entries(document.querySelector("#root") ?? {}).find(([key]) => key.startsWith("__reactContainer")) ?? [];
  const rootRouteIn = (fiber: Fiber | null | undefined): Route | undefined =>
    fiber ? (fiber.memoizedProps?.routes?.[0] ?? rootRouteIn(fiber.child) ?? rootRouteIn(fiber.sibling)) : undefined;
  const namesOf = (component: unknown, depth = 0): string[] => {
    const { displayName, name, WrappedComponent, type, render } = Object(component) as Record<string, unknown>;
    const inner = component && depth < 5 ? namesOf(WrappedComponent ?? type ?? render, depth + 1) : [];
    return [...(`${displayName} ${name}`.match(/\b[A-Z]\w+/g) ?? []), ...inner];
  };
  const flatten = (
    { path = "", component, indexRoute, childRoutes = [] }: Route,
    above: string,
    outer: string[],
  ): ReturnType<typeof readRoutes> => {
    const pattern = path.startsWith("/") ? path : path ? `${above.replace(/\/$/, "")}/${path}` : above;
    const names = [...outer, ...namesOf(component)];
    const isPage = indexRoute ? indexRoute.component : path && component;
    return [
      ...(isPage ? [{ pattern, names: [...names, ...namesOf(indexRoute?.component)] }] : []),
      ...childRoutes.flatMap((child) => flatten(child, pattern, names)),
    ];
  };
  const top = rootRouteIn((root as { stateNode?: { current?: Fiber } } | undefined)?.stateNode?.current);
  return top ? flatten(top, "/", []) : [];
}
