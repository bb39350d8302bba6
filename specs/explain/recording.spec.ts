import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { transform } from "esbuild";
import { elementAround } from "../../src/explain/element-at.js";
import { copyObservation, openObservations } from "../../src/explain/observation-store.js";
import { createRecorder } from "../../src/explain/recorder.js";
import { serve, test } from "./small-site.js";

const LINK = `<!doctype html><link rel="stylesheet" href="/app.css">`;

async function record({ page, site, dir }, files, names = ["shot"]) {
  site.files = files;
  const recorder = await createRecorder(page, { dir, root: dir, changes: [], side: "after" });
  await page.goto(site.url);
  for (const name of names) await recorder.observe(name);
  await recorder.close();
  return openObservations(dir).read(names[0]);
}

/** Minified onto one line, with a map that names the file by its absolute path. */
async function built(css, sourcefile, mapUrl = "app.css.map") {
  const { code, map } = await transform(css, { loader: "css", minifyWhitespace: true, sourcemap: true, sourcefile });
  return { "/app.css": `${code}/*# sourceMappingURL=${mapUrl} */`, "/app.css.map": map };
}

const declarationsOf = ({ sheets }) => sheets.flatMap(({ rules }) => rules.flatMap((rule) => rule.declarations));

async function storedText(dir) {
  const files = (await readdir(dir, { recursive: true })).filter((file) => file.endsWith(".gz"));
  return (await Promise.all(files.map(async (file) => gunzipSync(await readFile(join(dir, file)))))).join();
}

test("a large minified sheet leads back to the file and line of each declaration", async ({ page, site, dir }) => {
  const css = Array.from({ length: 4000 }, (_, at) => `.rule${at} {\n  content: "}";\n  width: ${at + 1}px;\n}\n`).join(
    "",
  );
  const observation = await record({ page, site, dir }, { "/": LINK, ...(await built(css, join(dir, "src/big.css"))) });
  const widths = declarationsOf(observation).filter(({ property }) => property === "width");
  expect(widths).toHaveLength(4000);
  expect(widths.filter(({ file, line }, at) => file !== "src/big.css" || line !== 4 * at + 3)).toEqual([]);
});

test("nothing stored holds a path of the machine, a typed value or a cookie", async ({ page, site, dir }) => {
  await page.context().addCookies([{ name: "session", value: "secret-cookie", url: site.url }]);
  const html = `${LINK}<input value="secret-value"><input type="password" value="secret-password">
    <textarea>secret-draft</textarea><div contenteditable>secret-sql</div><a href="/?token=secret-token">Open</a>
    <p data-source="${dir}/src/a.tsx" style="background: url(/a.png?key=secret-key)">Text</p>`;
  await record({ page, site, dir }, { "/": html, ...(await built("p { color: red }", join(dir, "src/app.css"))) });
  const stored = await storedText(dir);
  expect(stored).toContain("src/app.css");
  expect(stored).not.toContain("secret");
  expect(stored).not.toContain(dir);
  expect(site.requests.find(({ url }) => url.endsWith(".map")).headers.cookie).toBeUndefined();
});

test("a source map on another origin is not fetched", async ({ page, site, dir }) => {
  const asked = [];
  const other = await serve((request, response) => response.end(String(asked.push(request.url))));
  const files = await built("p { color: red }", join(dir, "app.css"), `${other.url}/app.css.map`);
  const observation = await record({ page, site, dir }, { "/": LINK, ...files });
  other.stop();
  expect(asked).toEqual([]);
  expect(declarationsOf(observation)).toEqual([{ property: "color", value: "red" }]);
});

test("a broken sheet and a broken map cost only their sources", async ({ page, site, dir }) => {
  const files = { "/": `${LINK}<p>Text</p>`, "/app.css": "p { color: red /*# sourceMappingURL=/ */" };
  const { nodes, styles } = await record({ page, site, dir }, files);
  expect(styles[nodes.find(({ text }) => text === "Text").style].color).toBe("rgb(255, 0, 0)");
});

test("rules that a script adds after the first shot are in the next", async ({ page, site, dir }) => {
  site.files = { "/": "<style></style>" };
  const recorder = await createRecorder(page, { dir, root: undefined, changes: [], side: "after" });
  await page.goto(site.url);
  await recorder.observe("shot");
  await page.evaluate(() => document.styleSheets[0].insertRule("p { color: red }"));
  await recorder.observe("shot");
  // Read before the recorder is closed: the later write wins.
  expect(declarationsOf(await openObservations(dir).read("shot"))).toEqual([{ property: "color", value: "red" }]);
  await recorder.close();
});

test("shots share their sheets, and a copy stands alone", async ({ page, site, dir }) => {
  const observation = await record({ page, site, dir }, { "/": LINK, "/app.css": "p { top: 0 }" }, ["a/one", "a/two"]);
  const copy = join(dir, "copy");
  for (const name of ["a/one", "a/never-recorded"]) await copyObservation({ dir, name }, { dir: copy, name });
  expect(await readdir(join(dir, "sheets"))).toHaveLength(1);
  expect(await readdir(join(copy, "sheets"))).toEqual(await readdir(join(dir, "sheets")));
  expect(await openObservations(copy).read("a/one")).toEqual(observation);
  expect(await openObservations(copy).read("a/two")).toBeUndefined();
});

test("a damaged observation, or one of another version, is refused in plain words", async ({ dir }) => {
  await writeFile(join(dir, "damaged.json.gz"), "not gzip");
  await writeFile(join(dir, "newer.json.gz"), gzipSync(JSON.stringify({ version: 99 })));
  for (const name of ["damaged", "newer"]) {
    await expect(openObservations(dir).read(name)).rejects.toThrow(/damaged or from another version.*\nRecord/);
  }
});

test("a varying area is widened to its block, and masked by a selector that finds only it", async ({
  page,
  site,
  dir,
}) => {
  const html = `<!doctype html><p data-testid="greeting">Hello <b class="css-1">Ada</b></p>
    <section id="feed"><p>First</p><p id="mantine-x7f2" class="css-2"><b>Second</b></p></section>
    <div aria-label='The "clock"'><b>Noon</b></div>`;
  const observation = await record({ page, site, dir }, { "/": html });
  const masks = [];
  for (const bold of await page.locator("b").all()) {
    const { mask, box } = elementAround(observation, await bold.boundingBox());
    expect(box.width).toBe(384);
    expect(await page.locator(mask).innerText()).toContain(await bold.innerText());
    masks.push(mask);
  }
  expect(masks).toEqual(['[data-testid="greeting"]', "#feed > p:nth-of-type(2)", '[aria-label="The \\"clock\\""]']);
  expect(elementAround(observation, { x: 900, y: 900, width: 1, height: 1 })).toBeUndefined();
});

test("an Emotion rule that merges two blocks is traced to both, whichever one its map names", async ({ page, dir }) => {
  const base =
    "export const Base = styled.div`\n  color: red;\n  top: 1px;\n\n  &:hover {\n    color: blue;\n  }\n`;\n";
  const card = "\nexport const Card = styled(Base)`\n  top: 2px;\n  left: ${gap};\n`;\n";
  const map = { version: 3, sources: [join(dir, "Base.styled.tsx")], sourcesContent: [base], mappings: "AAAA" };
  const comment = `/*# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))} */`;
  const rules = ["{color:red;top:1px;top:2px;left:3px;}", ":hover{color:blue;}"];
  const changes = [{ path: "Card.styled.tsx", before: null, after: card, status: "added" }];
  const recorder = await createRecorder(page, { dir, root: dir, changes, side: "after" });
  await page.setContent(rules.map((rule) => `<style>.emotion-1x2y-Base-Card${rule}${comment}</style>`).join(""));
  await recorder.observe("shot");
  await recorder.close();
  const declarations = declarationsOf(await openObservations(dir).read("shot"));
  expect(declarations.map(({ value, file, line }) => `${value} ${file}:${line}`)).toEqual([
    "red Base.styled.tsx:2",
    "1px Base.styled.tsx:3",
    "2px Card.styled.tsx:3",
    "3px Card.styled.tsx:4",
    "blue Base.styled.tsx:6",
  ]);
});
