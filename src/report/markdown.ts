import { printable } from "../common/text.js";
import type { Comparison, Report } from "../model/report.js";
import { unseenOf } from "./digest/account.js";
import { aspectOf, briefDiffOf, type CauseGroup, furtherTextsOf, groupCauses } from "./digest/causes.js";
import { hasValues, remarksOf, sourceOf, valueOf } from "./digest/causes.js";
import { coverageOf } from "./digest/coverage.js";
import { failuresOf, findingsOf, notesOf, UNNAMED_NOISE, unstableElementsOf, warningsOf } from "./digest/remarks.js";
import type { FindingLine, Remark } from "./digest/remarks.js";
import { choicesOf, notFoundOf } from "./digest/search.js";
import { axesOf, gridsOf, outcomeOf, placeText, shotAt, STATUS_WORDS } from "./digest/shots.js";
import { browserOf, shardOf, sidesOf } from "./digest/sides.js";
import { verdictOf } from "./digest/verdict.js";

// GitHub takes 65,536 characters in a comment. Twelve sections of this size leave room for the rest, and for a wrapper.
const SECTION_BYTES = 4700;
const LONGEST_TEXT = 400;
const MOST_ROWS = 30;
const MOST_ITEMS = 10;

/** A summary for a pull request, within GitHub's limit on a comment whatever the size of the run. */
export function renderMarkdown(report: Report): string {
  const { sign, label, sentence } = verdictOf(report);
  const { before, after } = sidesOf(report.run);
  const coverage = coverageOf(report);
  const facts = [`${text(before)} → ${text(after)}`, text(browserOf(report.run)), shardOf(report.run)];
  const unstable = unstableElementsOf(report).map(
    ({ element, flag, place }) => `${code(element)} (${text(place)}): ${flag ? code(flag) : text(UNNAMED_NOISE)}`,
  );
  const groups = groupCauses(report);
  const blocks = [
    `### ${sign} ${label}: ${text(sentence)}`,
    facts.filter(Boolean).join(" · "),
    section("Errors", failuresOf(report).map(remarkItem)),
    table(report),
    section("Causes", groups.filter(({ cause }) => !cause.probablyIntended).map(causeItem)),
    section("Findings", findingsOf(report, "problems").map(findingItem)),
    section("Snapped onto tokens", groups.filter(({ cause }) => cause.probablyIntended).map(causeItem)),
    section("Unstable elements", unstable),
    section(
      "Pages chosen",
      choicesOf(report).map((choice) => `${remarkItem(choice)} ${code(choice.scenario ?? "")}`.trim()),
    ),
    section("Found nowhere", notFoundOf(report).map(remarkItem)),
    section("Not seen", unseenOf(report).map(remarkItem)),
    section("Notes", notesOf(report).map(remarkItem)),
    section("Warnings", warningsOf(report).map(remarkItem)),
    section("Advice", findingsOf(report, "advice").map(findingItem)),
    coverage && `${text(coverage.sentence)}.`,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function table(report: Report): string {
  const grids = gridsOf(report);
  if (grids.length === 0) return "";
  const { themes, viewports } = axesOf(report);
  const columns = themes.flatMap((theme) => viewports.map((viewport) => ({ theme, viewport })));
  const row = (cells: string[]) => `| ${cells.join(" | ")} |`;
  const lines = [
    row(["Page", ...columns.map(({ theme, viewport }) => `${theme}, ${text(viewport)}`)]),
    row(["---", ...columns.map(() => "---")]),
    ...grids.map((grid) => row([text(grid.title), ...columns.map((at) => cell(shotAt(grid, at.theme, at.viewport)))])),
  ];
  const shown = thatFit(lines, MOST_ROWS + 2);
  const rest = grids.slice(Math.max(0, shown.length - 2));
  const allSame = rest.every(({ status }) => status === "same");
  const more = rest.length > 0 ? `\n\nAnd ${rest.length} more${allSame ? ", all the same" : " in the report"}.` : "";
  return shown.join("\n") + more;
}

function cell(shot: Comparison | undefined): string {
  if (!shot) return "";
  const outcome = `${STATUS_WORDS[shot.status].sign} ${outcomeOf(shot)}`;
  return shot.status === "changed" || shot.status === "error" ? `**${outcome}**` : outcome;
}

function causeItem(group: CauseGroup): string {
  const { cause, place } = group;
  const more = cause.count > 1 ? ` and ${cause.count - 1} more` : "";
  const values = hasValues(cause) ? ` ${code(valueOf(cause, "before"))} → ${code(valueOf(cause, "after"))}` : "";
  const context = [code(sourceOf(cause)), text(placeText(place)), text(remarksOf(cause).join("; "))];
  return [
    `${code(cause.element)}${more}: **${text(aspectOf(cause))}**${values}`,
    context.filter(Boolean).join(" · "),
    ...briefDiffOf(cause).map((line) => code(`${line.sign} ${line.code}`)),
    ...furtherTextsOf(group).map(text),
  ].join("<br>");
}

function findingItem(finding: FindingLine): string {
  const rule = `**${text(finding.rule)}**`;
  return [rule, text(finding.text), code(finding.location), text(finding.pages)].filter(Boolean).join(" · ");
}

function remarkItem(remark: Remark): string {
  return remark.place ? `${text(remark.place)}: ${text(remark.text)}` : text(remark.text);
}

function section(title: string, items: string[]): string {
  if (items.length === 0) return "";
  const shown = thatFit(items, MOST_ITEMS);
  if (shown.length < items.length) shown.push(`And ${items.length - shown.length} more in the report.`);
  return `#### ${title}\n\n${shown.map((item) => `- ${item}`).join("\n")}`;
}

function thatFit(lines: string[], most: number): string[] {
  let bytes = 0;
  return lines.slice(0, most).filter((line) => (bytes += Buffer.byteLength(line) + 3) <= SECTION_BYTES);
}

function oneLine(value: string): string {
  const characters = [...printable(value.replace(/\s+/g, " ")).trim()];
  return characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT).join("")}…` : characters.join("");
}

function text(value: string): string {
  return (
    oneLine(value)
      .replace(/[\\`*_[\]<>|~&$]|^[-+#]|(?<=^\d+)[.)]|:(?=\S)|(?<=www)\./gi, "\\$&")
      // A backslash does not stop GitHub from notifying @someone or linking #123; a word joiner does.
      .replace(/@|#(?=\d+\b)/g, "$&\u2060")
  );
}

function code(value: string): string {
  const content = oneLine(value);
  if (!content) return "";
  const longestRun = Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longestRun + 1);
  return longestRun > 0 ? `${fence} ${content} ${fence}` : fence + content + fence;
}
