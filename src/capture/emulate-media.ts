import type { MediaFeature } from "../model/look.js";
import type { Tab } from "./tab.js";

/** Switches one media feature on, and resets all others to their defaults. */
export async function emulateMedia({ page, cdp }: Tab, feature: MediaFeature | undefined): Promise<void> {
  await page.emulateMedia({
    media: feature === "print" ? "print" : "screen",
    reducedMotion: feature === "motion" ? "no-preference" : "reduce",
    contrast: feature === "contrast" ? "more" : "no-preference",
    forcedColors: feature === "forced-colors" ? "active" : "none",
  });
  // A touch screen has a coarse pointer that cannot hover.
  await cdp?.send("Emulation.setTouchEmulationEnabled", { enabled: feature === "touch" });
}
