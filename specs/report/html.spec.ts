import { randomBytes } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { PNG } from "pngjs";
import { openReport } from "./open-report.js";
import { changed, COLORS, mixedReport, reportOf, reportSaying, same, test, writeRun } from "./sample-run.js";

async function colorInMiddleOf(locator) {
  const { data, width, height } = PNG.sync.read(await locator.screenshot());
  const at = (Math.floor(height / 2) * width + Math.floor(width / 2)) * 4;
  return [...data.subarray(at, at + 3)];
}

/** Distinct, and as large as it looks, since noise does not compress. */
function noise(side) {
  return PNG.sync.write(Object.assign(new PNG({ width: side, height: side }), { data: randomBytes(side * side * 4) }));
}

test("alone in a folder it shows its images, stores each once, and asks for nothing", async ({ page, dir }) => {
  const trouble = await openReport(page, dir, mixedReport());
  expect(await colorInMiddleOf(page.locator(".tile.same .picture").first())).toEqual(COLORS.before);
  expect((await readFile(join(dir, "index.html"), "utf8")).match(/data:image\/png/g)).toHaveLength(3);
  await page.keyboard.press("j");
  await expect(page.locator("#stage")).toHaveAttribute("aria-busy", "false");
  expect(trouble).toEqual([]);
});

test("the overview has the verdict, the sides, each cause once, and the worst page first", async ({ page, dir }) => {
  await openReport(page, dir, mixedReport());
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Could not tell: 1 of 7 comparisons failed");
  await expect(page.locator(".facts")).toContainText(
    /HEAD \(1a2b3c4\).*migrate-cards.*4 files 1 not checked.*chromium/,
  );
  await expect(page.locator("#causes li")).toHaveText([/Revenue.*dark, desktop \+ narrow.*raw-color/]);
  await expect(page.locator("#snapped-onto-tokens li")).toHaveText([/probably intended/]);
  await expect(page.locator("#advice li")).toHaveText([/style-prop/]);
  await expect(page.locator("#files li").first()).toHaveText(/Banner not rendered.*Banner.module.css/);
  await expect(page.locator(".grid h3")).toHaveText([/model.*failed/, /dashboard.*changed/, /unstable/, /new/]);
  await expect(page.locator("#causes li").first()).toBeInViewport();
  await expect(page.locator(".tile").first()).toBeInViewport();
});

test("a run that failed before any shot shows why", async ({ page, dir }) => {
  const trouble = await openReport(page, dir, reportOf([], { errors: ["The password was refused."] }));
  for (const key of "js/") await page.keyboard.press(key);
  await expect(page.getByText("The password was refused.")).toBeVisible();
  expect(trouble).toEqual([]);
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("the verdict, causes and images can be read", async ({ page, dir }) => {
    await openReport(page, dir, reportOf([changed()]));
    await expect(page.getByRole("heading", { level: 1 })).toContainText("Changed");
    await page.locator(".tile").click();
    const article = page.locator("article:target");
    await expect(article.getByText("src/CardTitle.module.css:4")).toBeVisible();
    for (const [name, color] of Object.entries(COLORS)) {
      expect(await colorInMiddleOf(article.getByRole("img", { name }))).toEqual(color);
    }
  });
});

test("markup in any field stays text", async ({ page, dir }) => {
  const text = `"'></script></title></noscript><!--<img src=x onerror=alert(1)><marquee>&amp;`;
  const trouble = await openReport(page, dir, reportSaying(text));
  for (const section of ["h1", ".facts", "#errors", "#warnings", "#causes", "#findings", "#notes", ".gallery"]) {
    await expect(page.locator(section)).toContainText(text);
  }
  // A long path loses its first folders.
  await expect(page.locator("#files")).toContainText(text.slice(text.indexOf("/title")));
  await page.locator(".tile.changed").click();
  await expect(page.locator("#viewer-title")).toContainText(text);
  await expect(page.locator("img, marquee, [onerror]")).toHaveCount(0);
  expect(trouble).toEqual([]);
});

test("its content security policy stops any other script", async ({ page, dir }) => {
  await openReport(page, dir, reportOf([same()]));
  await expect(page.addScriptTag({ content: "document.title = 'ran'" })).rejects.toThrow("Content Security Policy");
  await expect(page).toHaveTitle(/^Same/);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`${colorScheme} at ${width} px: follows the preference, fits, and passes axe`, async ({ page, dir }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await openReport(page, dir, mixedReport());
    await expect(page.locator(".masthead")).toHaveCSS(
      "background-color",
      colorScheme === "dark" ? "rgb(24, 29, 36)" : "rgb(255, 255, 255)",
    );
    for (const keys of ["", "jj2c", "?"]) {
      for (const key of keys) await page.keyboard.press(key);
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      const overflowing = await page
        .locator("html, dialog, .tiles")
        .evaluateAll((all) => all.filter((box) => box.scrollWidth > box.clientWidth).length);
      expect(overflowing).toBe(0);
    }
  });
}

test("over budget, unchanged images go first, then the rest, and the report says so", async ({ dir }) => {
  const images = Object.fromEntries(["a", "b", "c", "d"].map((name) => [`${name}.png`, noise(150)]));
  const report = reportOf([
    same({ before: "a.png", after: "a.png" }),
    same({ viewport: "narrow", before: "b.png", after: "b.png" }),
    changed({ before: "c.png", after: "d.png" }),
  ]);
  const within = async (budgetBytes) => {
    await writeRun(dir, report, { images, budgetBytes });
    const html = await readFile(join(dir, "index.html"), "utf8");
    const kept = Object.keys(images).filter((name) => html.includes(images[name].toString("base64")));
    return { size: Buffer.byteLength(html), kept, notice: /leaves out the images of (.*?)\./.exec(html)?.[1] };
  };
  const whole = await within(25e6);
  expect(whole).toMatchObject({ kept: ["a.png", "b.png", "c.png", "d.png"], notice: undefined });
  for (const [budget, kept, notice] of [
    [whole.size - 1, ["a.png", "c.png", "d.png"], "1 comparison (1 same)"],
    [whole.size - 150_000, ["c.png", "d.png"], "2 comparisons (2 same)"],
    [whole.size - 300_000, [], "3 comparisons (1 changed, 2 same)"],
  ]) {
    const result = await within(budget);
    expect(result).toMatchObject({ kept, notice });
    expect(result.size).toBeLessThanOrEqual(budget);
  }
});

test("the viewer shows a shot exactly", async ({ page, dir }) => {
  await page.setViewportSize({ width: 1280, height: 900 });
  const after = PNG.sync.read(noise(500));
  for (let at = 3; at < after.data.length; at += 4) after.data[at] = 255;
  const images = { "page/before.png": noise(500), "page/after.png": PNG.sync.write(after) };
  await openReport(page, dir, reportOf([changed()]), { images, hash: "#shot-dashboard-1-dark-desktop/onion" });
  await expect(page.locator("#stage")).toHaveAttribute("aria-busy", "false");
  await page.getByRole("slider").fill("100");
  await page.keyboard.press("o");
  const stage = PNG.sync.read(
    Buffer.from(await page.locator("canvas").evaluate((canvas) => canvas.toDataURL().split(",")[1]), "base64"),
  );
  const shown = new PNG({ width: 500, height: 500 });
  PNG.bitblt(stage, shown, Math.round(stage.width / 2 - 250), Math.round(stage.height / 2 - 250), 500, 500);
  expect(shown.data.equals(after.data)).toBe(true);
});

test("400 comparisons keep to the budget, and can be filtered and opened", async ({ page, dir }) => {
  const shots = Array.from({ length: 400 }, (_, index) =>
    changed({
      page: `/p/${index >> 2}/`,
      theme: index & 2 ? "dark" : "light",
      viewport: index & 1 ? "narrow" : "desktop",
      after: `${index}.png`,
    }),
  );
  const images = Object.fromEntries(shots.map(({ after }) => [after, noise(24)]));
  const trouble = await openReport(page, dir, reportOf(shots), { images, budgetBytes: 1.5e6 });
  expect((await stat(join(dir, "index.html"))).size).toBeLessThanOrEqual(1.5e6);
  await expect(page.locator("#dropped")).toContainText("1.5 MB");
  await page.locator("#search").fill("/p/99/");
  await expect(page.locator("#filter-result")).toHaveText("Showing 4 of 400.");
  await page.keyboard.press("Enter");
  await expect(page.locator("#stage")).toHaveAttribute("aria-busy", "false");
  await page.keyboard.press("k");
  await expect(page.locator("article.shown")).toContainText(/did not fit.*399\.png/);
  expect(trouble).toEqual([]);
});
