// Compares two running instances. From this folder:
//   MB_VISUAL_URL=http://localhost:3000 BEFORE_URL=http://localhost:3001 npx playwright test
import { expect, test } from "mb-visual-check/playwright";

test("dashboard", async ({ visualCheck }) => {
  await visualCheck("/dashboard/1");
});

test("question, in the light theme", async ({ visualCheck }) => {
  await visualCheck("/question/1", { themes: ["light"] });
});

test("question, without the app bar", async ({ visualCheck }) => {
  await visualCheck({ path: "/question/9", crop: "main" });
});

test("question, with nothing that varies by itself", async ({ visualCheck }) => {
  const { report } = await visualCheck("/question/2");
  expect(report.status).toBe("same");
});
