// Compares two running instances. From this folder:
//   MB_VISUAL_URL=http://localhost:3000 BEFORE_URL=http://localhost:3001 npx playwright test
import { expect, test } from "mb-visual-check/playwright";

test("dashboard", async ({ visualCheck }) => {
  await visualCheck("/dashboard/1");
});

test("home", async ({ visualCheck }) => {
  await visualCheck("/", { themes: ["light"] });
});

test("question", async ({ visualCheck }) => {
  await visualCheck({ path: "/question/9", crop: "main" });
});

test("home, with nothing that varies by itself", async ({ visualCheck }) => {
  const { report } = await visualCheck("/");
  expect(report.status).toBe("same");
});
