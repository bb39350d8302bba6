import { defineConfig } from "@playwright/test";
import type { VisualCheckFixtures } from "mb-visual-check/playwright";

export default defineConfig<VisualCheckFixtures>({
  testMatch: "*.visual.ts",
  fullyParallel: true,
  timeout: 150_000,
  use: {
    // The "after" instance and the credentials come from MB_VISUAL_URL, MB_VISUAL_USERNAME and MB_VISUAL_PASSWORD.
    visualCheckOptions: { beforeUrl: process.env.BEFORE_URL, themes: ["dark"], viewports: ["narrow"], states: false },
  },
});
