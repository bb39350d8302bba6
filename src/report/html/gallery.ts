// A theme-by-viewport grid of thumbnails for each page.
import { counted } from "../../common/text.js";
import { grown, overlap } from "../../model/boxes.js";
import type { Box, Comparison, Report } from "../../model/report.js";
import { amountOf, axesOf, type Grid, highlightOf, shotAt, STATUS_WORDS } from "../digest/shots.js";
import { tally } from "../digest/verdict.js";
import { clamp, windowOn } from "../framing.js";
import { type Content, type Markup, markup } from "../markup.js";
import { badge } from "./fragments.js";
import { picture } from "./images.js";
import type { PageModel } from "./page-model.js";

const MOST_OUTLINES = 60;

export function gallery(grids: Grid[], model: PageModel): Content {
  if (grids.length === 0) return undefined;
  const { comparisons } = model.report;
  const chips = tally(comparisons).map(
    ({ status, count }) =>
      markup`<button data-status="${status}" aria-pressed="false">${badge(status, count)}</button>`,
  );
  return markup`<section class="gallery">
    <div class="gallery-head">
      <h2>Comparisons <span class="count">${comparisons.length}</span></h2>
      <div class="filters scripted" role="search">
        ${chips}
        <input id="search" type="search" placeholder="Filter" aria-label="Filter by page, element, property or file">
      </div>
    </div>
    ${droppedNotice(model)}
    <p id="filter-result" class="quiet" role="status"></p>
    <div class="grids">${grids.map((grid) => gridCard(grid, model))}</div>
  </section>`;
}

/** Columns as wide as their viewports' shapes, so that the thumbnails of a row are equally tall. */
export function galleryStyle(report: Report): string {
  const { themes, viewports } = axesOf(report);
  const columns = viewports.map((name) => `minmax(5.5rem,${shapeOf(name, report).toFixed(3)}fr)`).join(" ");
  return `.tiles{--one-theme:${columns};--all-themes:repeat(${themes.length || 1},${columns})}`;
}

function shapeOf(name: string, { run }: Report): number {
  const viewport = run.viewports.find((candidate) => candidate.name === name);
  return clamp((viewport && viewport.width / viewport.height) || 1, 0.4, 2.5);
}

function droppedNotice({ report, images, budgetBytes }: PageModel): Content {
  const dropped = report.comparisons.filter((shot) => !images.has(shot));
  if (dropped.length === 0) return undefined;
  const kinds = tally(dropped).map(({ status, count }) => `${count} ${STATUS_WORDS[status].word}`);
  return markup`<p id="dropped" class="notice">To fit a budget of ${Number((budgetBytes / 1e6).toPrecision(3))} MB, this file
    leaves out the images of ${counted(dropped.length, "comparison")} (${kinds.join(", ")}). They are in the run's folder.</p>`;
}

function gridCard(grid: Grid, model: PageModel): Markup {
  const { themes, viewports } = axesOf(model.report);
  // Hover and focus have shots only where they differ.
  const rows = themes.filter((theme) => grid.shots.some((shot) => shot.theme === theme));
  const cells = rows.flatMap((theme) =>
    viewports.map((viewport) => {
      const shot = shotAt(grid, theme, viewport);
      return shot ? tile(shot, model) : markup`<span></span>`;
    }),
  );
  return markup`<section class="grid card ${grid.status}">
    <h3><span>${grid.page} ${grid.state !== "default" && markup`<span class="tag">${grid.state}</span>`}</span> ${badge(grid.status)}</h3>
    <div class="tiles">${cells}</div>
  </section>`;
}

function tile(shot: Comparison, model: PageModel): Markup {
  return markup`<a class="tile ${shot.status}" href="#${model.anchors.get(shot)}">
    <span class="thumbnail">${thumbnail(shot, model)}</span>
    <span class="caption">
      <span class="variant">${shot.theme}, ${shot.viewport}</span>
      <span>${badge(shot.status)} <span class="quiet">${amountOf(shot)}</span></span>
    </span>
  </a>`;
}

/** One screenful of the shot, scrolled to what changed. */
function thumbnail(shot: Comparison, { images, report }: PageModel): Markup {
  const own = images.get(shot);
  const image = own?.after ?? own?.before;
  if (!image) return markup`<span class="blank">${own ? "No picture" : "Left out"}</span>`;
  const size = { width: image.width, height: Math.round(image.width / shapeOf(shot.viewport, report)) };
  const top = { x: 0, y: 0, ...size };
  const highlight = highlightOf(shot);
  const part = highlight && highlight.y + highlight.height > size.height ? windowOn(highlight, size, image) : top;
  const unstable = shot.unstable.map(({ box }) => box);
  return picture(image, part, {
    overlay: [outlines(shot.regions, "regions", part), outlines(unstable, "varying", part)],
  });
}

function outlines(boxes: Box[], kind: string, part: Box): Content {
  const steps = boxes
    .filter((box) => overlap(box, part))
    .slice(0, MOST_OUTLINES)
    // The margin keeps a change of a single pixel visible.
    .map((box) => grown(box, Math.ceil(part.height / 80)))
    .map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}z`);
  return steps.length > 0 && markup`<path class="${kind}" d="${steps.join("")}"/>`;
}
