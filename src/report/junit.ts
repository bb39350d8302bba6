import { groupAlike } from "../common/grouping.js";
import { counted } from "../common/text.js";
import type { Comparison, Report } from "../model/report.js";
import { shareSeen, unseenOf } from "./digest/account.js";
import { causeText } from "./digest/causes.js";
import { maskFlag, UNNAMED_NOISE } from "./digest/remarks.js";
import { variantOf } from "./digest/shots.js";
import { type Markup, markup } from "./markup.js";
import { IMAGE_FIELDS } from "./output-names.js";

interface TestCase {
  suite: string;
  name: string;
  /** Absent for a pass. */
  result?: { tag: "failure" | "error" | "skipped"; message: string };
  details: string[];
}

const TOOL = "mb-visual-check";

/** One test case for each comparison, one for each failure of the run as a whole, and one for what was not seen. */
export function renderJunit(report: Report): string {
  const { comparisons, errors, run } = report;
  const cases = [...errors.map(caseOfRunError), ...casesOfUnseen(report), ...comparisons.map(caseOf)];
  const suites = groupAlike(cases, ({ suite }) => suite).map(
    (group) => markup`<testsuite name="${group[0].suite}" ${countsOf(group)}>${group.map(testCase)}</testsuite>`,
  );
  const root = markup`<testsuites name="${TOOL}" ${countsOf(cases)} time="${run.durationMs / 1000}">${suites}</testsuites>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.source.replace(/<testsuite |<testcase /g, "\n$&")}\n`;
}

function caseOfRunError(message: string, index: number): TestCase {
  return { suite: TOOL, name: `run error ${index + 1}`, result: { tag: "error", message }, details: [] };
}

function casesOfUnseen(report: Report): TestCase[] {
  const message = shareSeen(report);
  const details = unseenOf(report).map(({ place, text }) => `${place}: ${text}`);
  return message ? [{ suite: TOOL, name: "not seen", result: { tag: "skipped", message }, details }] : [];
}

function caseOf(shot: Comparison): TestCase {
  const results: Record<Comparison["status"], TestCase["result"]> = {
    same: undefined,
    changed: { tag: "failure", message: shot.message ?? `${counted(shot.changedPixels, "pixel")} changed.` },
    error: { tag: "error", message: shot.message ?? "The shot failed." },
    unstable: { tag: "skipped", message: "Unstable: the page varies on identical code." },
    new: { tag: "skipped", message: shot.message ?? "New: there is no earlier shot to compare with." },
  };
  const details = [
    ...shot.causes.map(causeText),
    ...shot.unstable.map(({ element, mask }) => `${element} varies by itself: ${maskFlag(mask) ?? UNNAMED_NOISE}`),
    ...shot.notes,
    ...IMAGE_FIELDS.flatMap((field) => (shot[field] === null ? [] : `${field}: ${shot[field]}`)),
  ];
  return { suite: shot.page, name: variantOf(shot), result: results[shot.status], details };
}

function countsOf(cases: TestCase[]): Markup {
  const count = (tag: string) => cases.filter(({ result }) => result?.tag === tag).length;
  return markup`tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}" skipped="${count("skipped")}"`;
}

function testCase({ suite, name, result, details }: TestCase): Markup {
  const body = result
    ? markup`<${result.tag} message="${result.message}">${[result.message, ...details].join("\n")}</${result.tag}>`
    : markup`<system-out>${details.join("\n")}</system-out>`;
  return markup`<testcase classname="${suite}" name="${name}">${body}</testcase>`;
}
