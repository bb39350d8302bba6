import { useSyncExternalStore } from "react";

const basePath = new URL(document.baseURI).pathname;

/** From the app's own root, whatever sub-path it is served under. */
export const currentPath = () => `/${location.pathname.slice(basePath.length)}`;

export function redirect(to: string) {
  history.replaceState(null, "", basePath + to.slice(1));
  dispatchEvent(new PopStateEvent("popstate"));
}

export function redirectToLogin() {
  redirect(`/auth/login?redirect=${encodeURIComponent(currentPath() + location.search)}`);
}

function subscribe(notify: () => void) {
  // A change of hash fires this too.
  addEventListener("popstate", notify);
  return () => removeEventListener("popstate", notify);
}

export function useLocation() {
  const { searchParams, hash } = new URL(useSyncExternalStore(subscribe, () => location.href));
  return { path: currentPath(), query: searchParams, hash: new URLSearchParams(hash.slice(1)) };
}
