import { useSyncExternalStore } from "react";
import { request } from "./api/client";
import type { Settings, User } from "./api/types";
import { bootstrap, initialColorScheme } from "./bootstrap";
import { currentPath } from "./location";

type LoadingStatus = "idle" | "running" | "complete";

interface State {
  app: { errorPage: { status: number } | null; isNavbarOpen: boolean };
  currentUser: User | null;
  dashboard: { loadingDashCards: { loadingStatus: LoadingStatus } };
  settings: Settings;
  undo: string[];
}

const TOAST_MS = 5000;

// Decided on arrival only: a page that is made narrow later keeps its sidebar open.
const isNavbarOpen = !matchMedia("(max-width: 40em)").matches && !/^\/(dashboard|question)\//.test(currentPath());

let state: State = {
  app: { errorPage: null, isNavbarOpen },
  currentUser: null,
  dashboard: { loadingDashCards: { loadingStatus: "idle" } },
  settings: { ...bootstrap, "color-scheme": initialColorScheme ?? undefined },
  undo: [],
};
const listeners = new Set<() => void>();

function update(changes: Partial<State>) {
  state = { ...state, ...changes };
  for (const listener of listeners) listener();
}

export const store = {
  getState: () => state,
  subscribe(listener: () => void) {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  },
  dispatch(action: { type: string; payload?: string[] }) {
    const isStale = action.type === "metabase-api/invalidateTags" && action.payload?.includes("session-properties");
    if (isStale && !bootstrap.faults.noLiveThemeSwitch) void loadSettings();
    return action;
  },
};

export function useSelector<Value>(select: (state: State) => Value): Value {
  return useSyncExternalStore(store.subscribe, () => select(state));
}

export async function loadSettings() {
  update({ settings: await request<Settings>("GET", "session/properties") });
}

export async function loadCurrentUser() {
  update({ currentUser: await request<User>("GET", "user/current").catch(() => null) });
}

export function showErrorPage(status: number) {
  update({ app: { ...state.app, errorPage: { status } } });
}

export function toggleNavbar() {
  update({ app: { ...state.app, isNavbarOpen: !state.app.isNavbarOpen } });
}

export function setLoadingStatus(loadingStatus: LoadingStatus) {
  update({ dashboard: { loadingDashCards: { loadingStatus } } });
}

export function showToast(message: string) {
  update({ undo: [...state.undo, message] });
  setTimeout(() => update({ undo: state.undo.slice(1) }), TOAST_MS);
}
