import type { Theme, Viewport } from "../model/report.js";

export const DEFAULTS = {
  url: "http://localhost:3000",
  themes: ["light", "dark"] satisfies Theme[],
  viewports: [
    { name: "desktop", width: 1280, height: 900, scale: 1 },
    { name: "narrow", width: 640, height: 900, scale: 1 },
  ] satisfies Viewport[],
  locale: "en-US",
  timeZone: "UTC",
  maxHeight: 8_000,
  timeoutSeconds: 60,
  findSeconds: 90,
  findPages: 5,
  reportBudgetMb: 25,
};
