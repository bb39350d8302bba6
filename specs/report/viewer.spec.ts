import { expect } from "@playwright/test";
import { openReport } from "./open-report.js";
import { changed, COLORS, DOT, mixedReport, png, reportOf, test, TITLE } from "./sample-run.js";

const CHANGED = "#shot-dashboard-1-dark-desktop";
const WHITE = [255, 255, 255];

async function openViewer(page, dir, report = mixedReport(), options = {}) {
  await openReport(page, dir, report, { hash: CHANGED, ...options });
  await loaded(page);
}

const loaded = (page) => expect(page.locator("#stage")).toHaveAttribute("aria-busy", "false");

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** The colour on the stage at a share of its width, a little above its middle. */
function colorAt(page, share) {
  return page.locator("canvas").evaluate((canvas, across) => {
    const { data } = canvas.getContext("2d").getImageData(canvas.width * across, canvas.height / 2 - 24, 1, 1);
    return Array.from(data.subarray(0, 3));
  }, share);
}

/** The box around all pixels of a colour on the stage, or null. */
function boxOf(page, color) {
  return page.locator("canvas").evaluate((canvas, [red, green, blue]) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
    for (let at = 0; at < data.length; at += 4) {
      if (data[at] !== red || data[at + 1] !== green || data[at + 2] !== blue || data[at + 3] !== 255) continue;
      const [x, y] = [(at / 4) % canvas.width, Math.floor(at / 4 / canvas.width)];
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    }
    return right < 0 ? null : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
  }, color);
}

/** Where a point of the "after" image is in the window, while the image is at actual size and wholly in view. */
async function onScreen(page, { x, y }) {
  const [stage, image] = [await page.locator("#stage").boundingBox(), await boxOf(page, COLORS.after)];
  return [stage.x + image.x + x + 0.5, Math.ceil(stage.y) + image.y + y];
}

test("side by side, slider, onion skin and diff each show the right pixels", async ({ page, dir }) => {
  await openViewer(page, dir);
  expect([await colorAt(page, 0.25), await colorAt(page, 0.75)]).toEqual([COLORS.before, COLORS.after]);

  await press(page, "2");
  expect([await colorAt(page, 0.45), await colorAt(page, 0.55)]).toEqual([COLORS.before, COLORS.after]);
  await press(page, "]");
  expect(await colorAt(page, 0.55)).toEqual(COLORS.before);
  await press(page, "[", "[");
  expect(await colorAt(page, 0.45)).toEqual(COLORS.after);

  await press(page, "4");
  await expect(page.locator("#second-side")).toHaveText("After 40%");
  expect(await colorAt(page, 0.5)).toEqual([0, expect.closeTo(80, -0.5), expect.closeTo(120, -0.5)]);
  await page.getByRole("slider").fill("100");
  expect(await colorAt(page, 0.5)).toEqual(COLORS.after);

  await press(page, "5");
  expect(await colorAt(page, 0.5)).toEqual(COLORS.diff);
  await expect(page.getByRole("button", { name: "Diff" })).toHaveAttribute("aria-pressed", "true");
  await press(page, "1");
  expect(await colorAt(page, 0.25)).toEqual(COLORS.before);
  await page.getByRole("button", { name: "Diff" }).click();
  expect(await colorAt(page, 0.5)).toEqual(COLORS.diff);
});

test("blink alternates, pauses, and flips by hand", async ({ page, dir }) => {
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(3_600_000);
  await openViewer(page, dir);
  const colorAfter = async (...keys) => {
    await press(page, ...keys);
    await page.clock.runFor(600);
    return colorAt(page, 0.5);
  };
  expect(await colorAfter("3")).toEqual(COLORS.after);
  expect(await colorAfter()).toEqual(COLORS.before);
  expect(await colorAfter("b")).toEqual(COLORS.before);
  expect(await colorAfter("t")).toEqual(COLORS.after);
  expect(await colorAfter("b")).toEqual(COLORS.before);
});

test("blink starts paused for a reader who prefers reduced motion", async ({ page, dir }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await openViewer(page, dir);
  await press(page, "3");
  await expect(page.getByRole("button", { name: "Resume" })).toBeVisible();
});

test("the slider's handle can be dragged", async ({ page, dir }) => {
  await openViewer(page, dir);
  await press(page, "2");
  await page.mouse.move(640, 300);
  await page.mouse.down();
  await page.mouse.move(960, 300);
  await expect(page.getByRole("slider")).toHaveValue("75");
});

test("a single pixel is outlined, reached with a key, and zoomed to a crisp square", async ({ page, dir }) => {
  await openViewer(page, dir, reportOf([changed({ causes: [] })]));
  await press(page, "p");
  await expect(page.locator("#region")).toHaveText("Region 2 of 2, no cause listed");
  await press(page, "+");
  await expect(page.locator("#zoom")).toHaveText("800%");
  expect((await boxOf(page, [26, 115, 255])).height).toBeGreaterThan(8 + 10);
  await press(page, "o");
  expect(await boxOf(page, [26, 115, 255])).toBeNull();
  expect(await boxOf(page, WHITE)).toMatchObject({ width: 8 * DOT.width, height: 8 * DOT.height });
  await press(page, "-");
  await expect(page.locator("#zoom")).toHaveText("400%");
  await press(page, "a");
  await expect(page.locator("#zoom")).toHaveText("100%");
});

test("keys, dragging and the wheel pan both sides together", async ({ page, dir }) => {
  const marked = (color, mark) => png(color, { marks: [{ x: 198, y: 148, width: 4, height: 4 }], mark });
  const marks = [
    [1, 1, 1],
    [2, 2, 2],
  ];
  const images = {
    "page/before.png": marked(COLORS.before, marks[0]),
    "page/after.png": marked(COLORS.after, marks[1]),
  };
  await openViewer(page, dir, reportOf([changed()]), { images });
  await press(page, "+", "+");
  const start = await Promise.all(marks.map((mark) => boxOf(page, mark)));
  const expectMoved = (dx, dy) =>
    expect
      .poll(() => Promise.all(marks.map((mark) => boxOf(page, mark))))
      .toEqual(start.map((box) => ({ ...box, x: box.x + dx, y: box.y + dy })));

  await press(page, "ArrowRight", "ArrowDown");
  await expectMoved(-80, -80);
  await press(page, "ArrowLeft", "ArrowUp");
  await expectMoved(0, 0);
  await page.mouse.move(900, 300);
  await page.mouse.down();
  await page.mouse.move(930, 320);
  await page.mouse.up();
  await expectMoved(30, 20);
  await page.mouse.wheel(0, 50);
  await expectMoved(30, -30);

  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await expect(page.locator("#zoom")).toHaveText("540%");
  await press(page, "f");
  await expect(page.locator("#zoom")).toHaveText("100%");
  await page.mouse.dblclick(900, 300);
  await expect(page.locator("#zoom")).toHaveText("200%");
});

test("on a phone the sides are stacked, and two fingers zoom", async ({ page, dir, context }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await openViewer(page, dir);
  const [before, after] = [await boxOf(page, COLORS.before), await boxOf(page, COLORS.after)];
  expect(after.y).toBeGreaterThan(before.y + before.height);
  await press(page, "a");
  const session = await context.newCDPSession(page);
  const touch = (type, ...xs) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: xs.map((x) => ({ x, y: 250 })) });
  await touch("touchStart", 100, 200);
  await touch("touchMove", 100, 300);
  await expect(page.locator("#zoom")).toHaveText("200%");
});

test("choosing a cause zooms to its element, and choosing a region shows its cause", async ({ page, dir }) => {
  await openViewer(page, dir);
  const chosen = page.locator('.shown [aria-current="true"]');
  await page.mouse.click(...(await onScreen(page, DOT)));
  await expect(chosen).toContainText("span.badge");
  await expect(page.locator("#region")).toHaveText("Region 2 of 2");
  await press(page, "n");
  await expect(chosen).toContainText("Revenue");

  await press(page, "f", "o");
  await page.getByRole("button", { name: "Revenue" }).click();
  expect(await boxOf(page, WHITE)).toMatchObject({ width: 4 * TITLE.width, height: 4 * TITLE.height });
  await press(page, "c");
  await expect(chosen).toContainText("span.badge");
  await press(page, "x");
  await expect(chosen).toContainText("Revenue");
});

test("the pointer reads out both colours of a pixel", async ({ page, dir }) => {
  await openViewer(page, dir);
  await page.mouse.move(...(await onScreen(page, { x: 200, y: 100 })));
  await expect(page.locator("#probe")).toHaveText("200, 100 #0000c8 → #00c800");
});

test("a change at the foot of a very tall page is in view at once", async ({ page, dir }) => {
  const foot = { x: 100, y: 15_900, width: 80, height: 40 };
  const tall = png(COLORS.after, { size: { width: 200, height: 16_000 }, marks: [foot], mark: [9, 9, 9] });
  await openViewer(page, dir, reportOf([changed({ after: "tall.png", regions: [foot], causes: [] })]), {
    images: { "tall.png": tall },
  });
  expect(await boxOf(page, [9, 9, 9])).not.toBeNull();
});

test("a cause in the overview opens on its element, and Back returns", async ({ page, dir }) => {
  await openReport(page, dir, mixedReport());
  await page.locator("#snapped-onto-tokens").getByRole("link", { name: "span.badge" }).click();
  await expect(page.locator('.shown [aria-current="true"]')).toContainText("span.badge");
  await expect(page.locator("#zoom")).toHaveText("400%");
  await page.goBack();
  await expect(page.locator("#viewer")).toBeHidden();
});

test("the address keeps the comparison and the mode through a reload", async ({ page, dir }) => {
  await openViewer(page, dir);
  await press(page, "j", "5");
  await page.reload();
  await loaded(page);
  await expect(page.locator("#viewer-title")).toContainText("/dashboard/1 dark, narrow");
  expect(await colorAt(page, 0.5)).toEqual(COLORS.diff);
  await press(page, "Escape");
  await expect(page.locator(".tile:focus")).toContainText("dark, narrow");
  await page.reload();
  await expect(page.locator("#viewer")).toBeHidden();
});

test("failed, new and unstable shots show what there is to see", async ({ page, dir }) => {
  await openReport(page, dir, mixedReport());
  const panel = page.locator("article.shown");
  await press(page, "j");
  await loaded(page);
  await expect(panel.getByText("The page showed an error screen.")).toBeVisible();
  expect(await colorAt(page, 0.5)).toEqual(COLORS.after);
  await expect(page.getByRole("button", { name: "Slider" })).toBeDisabled();
  await press(page, "k");
  await expect(panel).toContainText("There is no earlier shot");
  await press(page, "k", "n");
  await expect(panel.locator('[aria-current="true"]')).toContainText(`--mask "[data-testid='clock']"`);
});

test("status and text filter the thumbnails and what the viewer steps through", async ({ page, dir }) => {
  await openReport(page, dir, mixedReport());
  const tiles = page.locator(".tile:visible");
  await page.getByRole("button", { name: "2 same" }).click();
  await page.getByRole("button", { name: "1 new" }).click();
  await expect(tiles).toHaveText([/same/, /same/, /new/]);
  await press(page, "s");
  await expect(tiles).toHaveCount(7);
  await press(page, "s");
  await expect(tiles).toHaveText([/failed/]);
  await press(page, "s", "/");
  await page.keyboard.type("Badge.module radius");
  await expect(tiles).toHaveText([/dark, desktop/]);
  await press(page, "Enter", "j");
  await expect(page.locator("#position")).toHaveText("1 of 1");
});

test("? lists the keys, and Escape closes only that list", async ({ page, dir }) => {
  await openViewer(page, dir);
  await press(page, "?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toContainText("Next, previous region");
  await press(page, "Escape");
  await expect(page.locator("#help")).toBeHidden();
  await expect(page.locator("#viewer")).toBeVisible();
  await press(page, "?");
  await page.locator("#help").getByRole("button", { name: "Close" }).click();
  await expect(page.locator("#help")).toBeHidden();
});
