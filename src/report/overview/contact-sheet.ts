// overview.png: the most telling comparisons as rows of before, after and diff, to drag into a comment.
import { counted } from "../../common/text.js";
import type { Box, Cause, Comparison, Report } from "../../model/report.js";
import { decodeRows } from "../../png/decode.js";
import { encode } from "../../png/encode.js";
import { blankRaster, type Raster } from "../../png/raster.js";
import { changeOf, groupCauses, subjectOf } from "../digest/causes.js";
import { highlightOf, mostTellingFirst, outcomeOf, scaleOf, variantOf } from "../digest/shots.js";
import { sidesOf } from "../digest/sides.js";
import { verdictOf } from "../digest/verdict.js";
import { closeUpOn, extentOf, padded } from "../framing.js";
import { IMAGE_FIELDS } from "../output-names.js";
import { readPngFile, unreadableImage } from "../png-file.js";
import { type Color, drawImage, drawText, fill, outline, type Pen } from "./drawing.js";

const MOST_ROWS = 4;
const CELL = { width: 480, height: 270 };
const MARGIN = 28;
const GAP = 16;
const WIDTH = 2 * MARGIN + 3 * CELL.width + 2 * GAP;
const RIGHT = WIDTH - MARGIN;
const HEADER_HEIGHT = 124;
const LABEL_HEIGHT = 66;
const ROW_HEIGHT = LABEL_HEIGHT + CELL.height + 54;
const FOOTER_HEIGHT = 44;

const WHITE: Color = [255, 255, 255];
const BLANK: Color = [238, 240, 243];
const LINE: Color = [200, 206, 214];
const TEXT: Color = [27, 34, 44];
const QUIET: Pen = { size: 14, color: [89, 99, 114] };
const TONES: Record<Report["status"], Color> = {
  error: [142, 36, 170],
  changed: [200, 30, 69],
  unstable: [143, 84, 0],
  new: [22, 96, 208],
  same: [23, 117, 63],
  empty: QUIET.color,
};

interface Row {
  shot: Comparison;
  cause: Cause | undefined;
}

export async function renderContactSheet(report: Report, dir: string): Promise<Buffer> {
  const rows = rowsOf(report);
  const footer =
    report.errors[0] ?? footerOf(report.comparisons.filter((shot) => !rows.some((row) => row.shot === shot)));
  const height = HEADER_HEIGHT + rows.length * ROW_HEIGHT + (footer ? FOOTER_HEIGHT : 0);
  const sheet = blankRaster({ width: WIDTH, height });
  fill(sheet, { x: 0, y: 0, width: WIDTH, height }, WHITE);

  drawHeader(sheet, report);
  for (const [index, row] of rows.entries()) {
    const top = HEADER_HEIGHT + index * ROW_HEIGHT;
    drawLabels(sheet, top, row);
    await drawCells(sheet, top + LABEL_HEIGHT, row, scaleOf(row.shot, report), dir);
  }
  if (footer) drawText(sheet, footer, [MARGIN, height - FOOTER_HEIGHT + 4], RIGHT, QUIET);
  return encode(sheet, "fast");
}

/** One failure if there is any, then a row for each cause, then other shots. If all match, one row shows what matched. */
function rowsOf(report: Report): Row[] {
  const ranked = mostTellingFirst(report).map((shot) => ({ shot, cause: shot.causes[0] }));
  const ofCauses = groupCauses(report).map(({ example: { shot, index } }) => ({ shot, cause: shot.causes[index] }));
  const others = ranked.filter(({ shot }) => shot.status !== "same" && !ofCauses.some((row) => row.shot === shot));
  const failure = others[0]?.shot.status === "error" ? others.splice(0, 1) : [];
  const rows = [...failure, ...ofCauses, ...others];
  return rows.length > 0 ? rows.slice(0, MOST_ROWS) : ranked.slice(0, 1);
}

function footerOf(rest: Comparison[]): string {
  if (rest.length === 0) return "";
  const same = rest.filter(({ status }) => status === "same").length;
  return `Not shown: ${counted(rest.length, "comparison")}${same > 0 ? ` (${same} same)` : ""}.`;
}

function drawHeader(sheet: Raster, report: Report): void {
  const { label, sentence } = verdictOf(report);
  const { before, after } = sidesOf(report.run);
  const tone = TONES[report.status];
  fill(sheet, { x: 0, y: 0, width: WIDTH, height: 6 }, tone);
  const x = drawText(sheet, `${label}: `, [MARGIN, 32], RIGHT, { size: 20, color: tone, bold: true });
  drawText(sheet, sentence, [x, 32], RIGHT, { size: 20, color: TEXT });
  drawText(sheet, `${before} → ${after}`, [MARGIN, 72], RIGHT, QUIET);
  fill(sheet, { x: 0, y: HEADER_HEIGHT - 18, width: WIDTH, height: 1 }, LINE);
}

function drawLabels(sheet: Raster, top: number, { shot, cause }: Row): void {
  const title: Pen = { size: 15, color: TEXT, bold: true };
  let x = drawText(sheet, shot.page, [MARGIN, top + 6], WIDTH / 2, title);
  x = drawText(sheet, `  ${variantOf(shot)}  `, [x, top + 6], RIGHT, { ...title, bold: false });
  drawText(sheet, outcomeOf(shot), [x, top + 6], RIGHT, { ...title, color: TONES[shot.status] });
  const varying = shot.unstable[0] && `${shot.unstable[0].element} varies on identical code`;
  const reason = shot.message ?? (cause && `${subjectOf(cause)}  ${changeOf(cause)}`) ?? varying ?? "";
  drawText(sheet, reason, [MARGIN, top + 37], RIGHT, QUIET);
}

async function drawCells(sheet: Raster, top: number, { shot, cause }: Row, scale: number, dir: string): Promise<void> {
  const files = await Promise.all(IMAGE_FIELDS.map((field) => (shot[field] ? readPngFile(dir, shot[field]) : null)));
  const extent = extentOf(files);
  const frame = { width: CELL.width * scale, height: CELL.height * scale };
  const topOfPage = { x: 0, y: 0, width: extent.width, height: 1 };
  const part = closeUpOn(highlightOf(shot, cause) ?? topOfPage, scale < 1 ? CELL : frame, extent, Infinity);
  const shrink = part.width / CELL.width;

  await Promise.all(
    IMAGE_FIELDS.map(async (field, column) => {
      const cell = { x: MARGIN + column * (CELL.width + GAP), y: top, ...CELL };
      fill(sheet, padded(cell, 1), LINE);
      fill(sheet, cell, BLANK);
      const file = files[column];
      drawText(sheet, file ? field : `${field}: none`, [cell.x, top + CELL.height + 11], RIGHT, QUIET);
      if (!file) return;
      const image = await decodeRows(file.bytes, part.y, part.height).catch((cause: unknown) => {
        throw unreadableImage(shot[field] ?? field, cause);
      });
      drawImage(sheet, cell, image, { ...part, y: 0 });
      if (field !== "diff") return;
      const inCell = ({ x, y, width, height }: Box) => ({
        x: cell.x + (x - part.x) / shrink,
        y: cell.y + (y - part.y) / shrink,
        width: width / shrink,
        height: height / shrink,
      });
      for (const region of shot.regions) outline(sheet, padded(inCell(region), 6), cell, TONES.changed);
    }),
  );
}
