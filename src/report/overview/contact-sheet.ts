// overview.png: the most telling comparisons as rows of before, after and diff, to drag into a comment.
import { counted } from "../../common/text.js";
import { grown } from "../../model/boxes.js";
import type { Box, Cause, Comparison, Report } from "../../model/report.js";
import { isWholePng } from "../../png/header.js";
import { changeOf, groupCauses, subjectOf } from "../digest/causes.js";
import { highlightOf, mostTellingFirst, outcomeOf, scaleOf, variantOf } from "../digest/shots.js";
import { sidesOf } from "../digest/sides.js";
import { verdictOf } from "../digest/verdict.js";
import { closeUpOn, extentOf } from "../framing.js";
import { IMAGE_FIELDS } from "../output-names.js";
import { readPngFile, unreadableImage } from "../png-file.js";
import { loadCanvas } from "./load-canvas.js";
import { type Pen, Sheet } from "./sheet.js";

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

const WHITE = "#ffffff";
const BLANK = "#eef0f3";
const LINE = "#c8ced6";
const TEXT = "#1b222c";
const QUIET: Pen = { size: 18, color: "#596372" };
const TONES: Record<Report["status"], string> = {
  error: "#8e24aa",
  changed: "#c81e45",
  unstable: "#8f5400",
  new: "#1660d0",
  same: "#17753f",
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
  const sheet = new Sheet({ width: WIDTH, height });
  sheet.fill({ x: 0, y: 0, width: WIDTH, height }, WHITE);

  drawHeader(sheet, report);
  for (const [index, row] of rows.entries()) {
    const top = HEADER_HEIGHT + index * ROW_HEIGHT;
    drawLabels(sheet, top, row);
    await drawCells(sheet, top + LABEL_HEIGHT, row, scaleOf(row.shot, report), dir);
  }
  if (footer) sheet.drawText(footer, [MARGIN, height - FOOTER_HEIGHT + 18], RIGHT, QUIET);
  return sheet.toPng();
}

/**
 * Picks the rows: one failure if there is any, then one for each cause, then other shots. If everything matches, one
 * matching shot.
 */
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

function drawHeader(sheet: Sheet, report: Report): void {
  const { label, sentence } = verdictOf(report);
  const { before, after } = sidesOf(report.run);
  const tone = TONES[report.status];
  sheet.fill({ x: 0, y: 0, width: WIDTH, height: 6 }, tone);
  const x = sheet.drawText(`${label}: `, [MARGIN, 52], RIGHT, { size: 26, color: tone, bold: true });
  sheet.drawText(sentence, [x, 52], RIGHT, { size: 26, color: TEXT });
  sheet.drawText(`${before} → ${after}`, [MARGIN, 86], RIGHT, QUIET);
  sheet.fill({ x: 0, y: HEADER_HEIGHT - 18, width: WIDTH, height: 1 }, LINE);
}

function drawLabels(sheet: Sheet, top: number, { shot, cause }: Row): void {
  const title: Pen = { size: 19, color: TEXT, bold: true };
  let x = sheet.drawText(shot.page, [MARGIN, top + 21], WIDTH / 2, title);
  x = sheet.drawText(`   ${variantOf(shot)}   `, [x, top + 21], RIGHT, { ...title, bold: false });
  sheet.drawText(outcomeOf(shot), [x, top + 21], RIGHT, { ...title, color: TONES[shot.status] });
  const varying = shot.unstable[0] && `${shot.unstable[0].element} varies on identical code`;
  const reason = shot.message ?? (cause && `${subjectOf(cause)}   ${changeOf(cause)}`) ?? varying ?? "";
  sheet.drawText(reason, [MARGIN, top + 51], RIGHT, QUIET);
}

async function drawCells(sheet: Sheet, top: number, { shot, cause }: Row, scale: number, dir: string): Promise<void> {
  const files = await Promise.all(IMAGE_FIELDS.map((field) => (shot[field] ? readPngFile(dir, shot[field]) : null)));
  const extent = extentOf(files);
  const frame = { width: CELL.width * scale, height: CELL.height * scale };
  const topOfPage = { x: 0, y: 0, width: extent.width, height: 1 };
  const part = closeUpOn(highlightOf(shot, cause) ?? topOfPage, scale < 1 ? CELL : frame, extent, Infinity);
  const shrink = part.width / CELL.width;

  for (const [column, field] of IMAGE_FIELDS.entries()) {
    const cell = { x: MARGIN + column * (CELL.width + GAP), y: top, ...CELL };
    sheet.fill(grown(cell, 1), LINE);
    sheet.fill(cell, BLANK);
    const file = files[column];
    sheet.drawText(file ? field : `${field}: none`, [cell.x, top + CELL.height + 25], RIGHT, QUIET);
    if (!file) continue;
    const inCell = ({ x, y, width, height }: Box) => ({
      x: cell.x + (x - part.x) / shrink,
      y: cell.y + (y - part.y) / shrink,
      width: width / shrink,
      height: height / shrink,
    });
    const image = await loadImage(file.bytes, shot[field] ?? field);
    sheet.drawImage(image, inCell({ x: 0, y: 0, width: file.width, height: file.height }), cell);
    if (field !== "diff") continue;
    for (const region of shot.regions) sheet.outline(grown(inCell(region), 6), cell, TONES.changed);
  }
}

/** The canvas decodes five times as fast as pngjs, and a sheet has up to twelve images. */
async function loadImage(png: Buffer, path: string) {
  try {
    if (!isWholePng(png)) throw new Error("it is cut short");
    return await loadCanvas().loadImage(png);
  } catch (cause) {
    throw unreadableImage(path, cause);
  }
}
