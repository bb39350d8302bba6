import { counted } from "../../common/text.js";
import type { Report } from "../../model/report.js";
import { coverageOf } from "../digest/coverage.js";
import { findingsOf } from "../digest/remarks.js";
import { browserOf, shardOf, sidesOf } from "../digest/sides.js";
import { verdictOf } from "../digest/verdict.js";
import { type Markup, markup } from "../markup.js";

/** The verdict, and what was compared. */
export function masthead(report: Report): Markup {
  const { run, changedFiles } = report;
  const { sign, label, sentence } = verdictOf(report);
  const { before, after } = sidesOf(run);
  const started = run.startedAt.replace(/T(\d\d:\d\d).*Z$/, " $1 UTC");
  const stamp = [started, `${(run.durationMs / 1000).toFixed(1)} s`, shardOf(run)].filter(Boolean).join(" · ");
  const unrendered = coverageOf(report)?.components.filter(({ status }) => status === "unchecked").length ?? 0;
  const findings = findingsOf(report, "problems").length;
  const facts = Object.entries({
    Before: before,
    After: after,
    Changes:
      changedFiles.length > 0 &&
      markup`<a href="#files">${counted(changedFiles.length, "file")}</a>
      ${unrendered > 0 && markup`<span class="tag warn">${unrendered} not checked</span>`}`,
    Findings: findings > 0 && markup`<a href="#findings">${counted(findings, "finding")}</a>`,
    App: after !== run.url && run.url,
    Browser: browserOf(run),
  });
  return markup`<header class="masthead ${report.status}">
    <div class="column">
      <p class="brand">
        <span><strong>mb-visual-check</strong> ${run.toolVersion}</span>
        <span class="stamp">${stamp}</span>
        <button class="scripted" data-action="help" aria-label="Keyboard shortcuts">?</button>
      </p>
      <h1><span class="seal" aria-hidden="true">${sign}</span><span><strong>${label}:</strong> ${sentence}</span></h1>
      <dl class="facts">${facts.map(([name, fact]) => fact && markup`<div><dt>${name}</dt><dd>${fact}</dd></div>`)}</dl>
    </div>
  </header>`;
}
