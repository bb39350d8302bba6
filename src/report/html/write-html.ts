import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { distinct } from "../../common/grouping.js";
import { packageFile } from "../../common/package.js";
import type { Report } from "../../model/report.js";
import { axesOf, gridsOf, shotAt } from "../digest/shots.js";
import { verdictOf } from "../digest/verdict.js";
import { Markup, markup } from "../markup.js";
import { OUTPUTS } from "../output-names.js";
import { readPngFile } from "../png-file.js";
import { account } from "./account.js";
import { details } from "./details.js";
import { helpDialog, viewerDialog } from "./dialogs.js";
import { gallery, galleryStyle } from "./gallery.js";
import { catalogueImages, imageElement, imagesWithin } from "./images.js";
import { masthead } from "./masthead.js";
import { anchorsOf, type PageModel } from "./page-model.js";

const ENDING = "</defs></svg></body></html>\n";

interface Assets {
  script: string;
  style: string;
}

export async function writeHtml(report: Report, dir: string, budgetBytes: number): Promise<void> {
  const [catalogue, assets] = await Promise.all([catalogueImages(report, dir), readAssets(report)]);
  const anchors = anchorsOf(report);

  // The text takes its share of the budget first, but its length depends on which images are left out.
  let textBytes = 0;
  let model: PageModel;
  let text: string;
  for (;;) {
    model = { report, anchors, budgetBytes, images: imagesWithin(budgetBytes - textBytes, report, catalogue) };
    text = documentUpToImages(model, assets);
    const needed = Buffer.byteLength(text + ENDING);
    if (needed <= textBytes) break;
    textBytes = needed;
  }

  // The images come last and one at a time: the verdict shows while they load, and memory stays flat.
  async function* pieces() {
    yield text;
    for (const image of distinct([...model.images.values()].flatMap((images) => Object.values(images)))) {
      yield imageElement(image, (await readPngFile(dir, image.path)).bytes.toString("base64"));
    }
    yield ENDING;
  }
  await writeFile(join(dir, OUTPUTS.html), pieces());
}

async function readAssets(report: Report): Promise<Assets> {
  const read = (name: string) => readFile(packageFile(`dist/report/viewer/${name}`), "utf8");
  const [script, style] = await Promise.all([read("viewer.bundle.js"), read("styles.bundle.css")]);
  return { script, style: style + galleryStyle(report) };
}

function documentUpToImages(model: PageModel, assets: Assets): string {
  const { report } = model;
  const { label, sentence } = verdictOf(report);
  const { themes, viewports } = axesOf(report);
  const grids = gridsOf(report);
  const shots = grids.flatMap((grid) =>
    themes.flatMap((theme) => viewports.flatMap((at) => shotAt(grid, theme, at) ?? [])),
  );
  const sections = account(model);
  return markup`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="${policyFor(assets)}">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${label}: ${sentence}</title>
        <link rel="icon" href="data:,">
        <style>${new Markup(assets.style)}</style>
        <script>${new Markup(assets.script)}</script>
      </head>
      <body>
        ${masthead(report)}
        <main class="column">
          <div class="overview">
            ${sections.length > 0 && markup`<div class="account">${sections}</div>`}
            ${gallery(grids, model)}
          </div>
          ${details(shots, model)}
        </main>
        ${viewerDialog()}
        ${helpDialog()}
        <svg id="images" width="0" height="0" aria-hidden="true"><defs>`.source;
}

function policyFor({ script, style }: Assets): string {
  const hash = (source: string) => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
  return `default-src 'none'; img-src data:; script-src ${hash(script)}; style-src ${hash(style)}; base-uri 'none'; form-action 'none'`;
}
