// The report's account of the run, across all shots: what failed, why things changed, and what was not checked.
import type { Report } from "../../model/report.js";
import { unseenOf } from "../digest/account.js";
import { type CauseGroup, componentOf, furtherTextsOf, groupCauses } from "../digest/causes.js";
import { coverageOf, type CoveredComponent } from "../digest/coverage.js";
import { failuresOf, findingsOf, notesOf, unstableElementsOf, warningsOf } from "../digest/remarks.js";
import type { FindingLine, Remark } from "../digest/remarks.js";
import { type Choice, choicesOf, notFoundOf } from "../digest/search.js";
import { placeText, scaleOf } from "../digest/shots.js";
import { closeUpOn, extentOf, focusOf } from "../framing.js";
import { type Content, type Markup, markup } from "../markup.js";
import { causeBody, causeSubject, sourcePath, maskAdvice } from "./fragments.js";
import { picture } from "./images.js";
import { causeAnchor, type PageModel } from "./page-model.js";

const UNFOLDED = 4;
const CLOSE_UP = { width: 280, height: 60 };

export function account(model: PageModel): Markup[] {
  const { report } = model;
  const groups = groupCauses(report);
  const causes = (areSnaps: boolean) =>
    groups
      .filter(({ cause }) => cause.probablyIntended === areSnaps)
      .map((group, at, all) => causeItem(group, all[at - 1], model));
  const unstable = unstableElementsOf(report).map(
    ({ element, flag, place }) => markup`<li>
      <p><strong>${element}</strong> varies on identical code. <span class="quiet">${place}</span></p>
      ${maskAdvice(flag)}
    </li>`,
  );
  return [
    section("Errors", failuresOf(report).map(remarkItem)),
    section("Warnings", warningsOf(report).map(remarkItem)),
    section("Causes", causes(false)),
    section(
      "Findings",
      findingsOf(report, "problems").map((line) => findingItem(line, "tag warn")),
    ),
    section("Snapped onto tokens", causes(true)),
    section("Unstable elements", unstable),
    section("Pages chosen", choicesOf(report).map(choiceItem)),
    section("Found nowhere", notFoundOf(report).map(remarkItem)),
    section("Not seen", unseenOf(report).map(remarkItem)),
    files(report),
    section("Notes", notesOf(report).map(remarkItem)),
    section(
      "Advice",
      findingsOf(report, "advice").map((line) => findingItem(line, "tag")),
    ),
  ].filter((part) => part !== undefined);
}

function section(title: string, items: Markup[]): Markup | undefined {
  if (items.length === 0) return undefined;
  return markup`<section id="${title.toLowerCase().replaceAll(" ", "-")}">
    <h2>${title} <span class="count">${items.length}</span></h2>
    ${foldedList(items)}
  </section>`;
}

function foldedList(items: Markup[]): Markup {
  const shown = items.length <= UNFOLDED + 1 ? items.length : UNFOLDED;
  const rest = items.slice(shown);
  return markup`<div class="card">
    <ul class="rows">${items.slice(0, shown)}</ul>
    ${rest.length > 0 && markup`<details><summary>${rest.length} more</summary><ul class="rows">${rest}</ul></details>`}
  </div>`;
}

function remarkItem({ text, place }: Remark): Markup {
  return markup`<li><p class="message">${text}</p>${place && markup`<p class="quiet">${place}</p>`}</li>`;
}

function choiceItem({ place, text, scenario }: Choice): Markup {
  return markup`<li>
    <p><strong>${place}</strong></p>
    <p class="message">${text}</p>
    ${scenario && markup`<div class="diff"><code>${scenario}</code></div>`}
  </li>`;
}

function causeItem(group: CauseGroup, previous: CauseGroup | undefined, model: PageModel): Markup {
  const { cause, place, example } = group;
  const component = componentOf(cause);
  const isFirstOfComponent = component !== undefined && (!previous || componentOf(previous.cause) !== component);
  return markup`<li class="cause">
    ${isFirstOfComponent && markup`<h3 class="component">${component}</h3>`}
    <p class="subject">
      <a href="#${causeAnchor(model, example.shot, example.index)}">${causeSubject(cause)}</a>
      <span class="quiet">${placeText(place)}</span>
    </p>
    ${causeBody(cause)}
    ${furtherTextsOf(group).map((text) => markup`<p class="message">${text}</p>`)}
    ${closeUps(example, cause, model)}
  </li>`;
}

function closeUps({ shot }: CauseGroup["example"], cause: CauseGroup["cause"], model: PageModel): Content {
  const { before, after } = model.images.get(shot) ?? {};
  const scale = scaleOf(shot, model.report);
  const frame = { width: CLOSE_UP.width * scale, height: CLOSE_UP.height * scale };
  const focus = focusOf(cause, shot.regions, frame.width);
  // A length that snapped by a pixel or two looks the same on both sides.
  if (!before || !after || !focus || cause.probablyIntended) return undefined;
  const part = closeUpOn(focus, frame, extentOf([before, after]), 1.6);
  const figures = Object.entries({ Before: before, After: after }).map(
    ([side, image]) => markup`<figure>
      ${picture(image, part, { label: `${side}: ${cause.element}` })}
      <figcaption>${side}</figcaption>
    </figure>`,
  );
  return markup`<div class="close-ups">${figures}</div>`;
}

function findingItem({ rule, text, location, pages }: FindingLine, tone: string): Markup {
  return markup`<li>
    <p class="origin">
      <span class="${tone}">${rule}</span>
      ${location && sourcePath(location)}
      ${pages && markup`<span class="quiet">${pages}</span>`}
    </p>
    <p class="message">${text}</p>
  </li>`;
}

function files(report: Report): Markup | undefined {
  const coverage = coverageOf(report);
  if (!coverage) return undefined;
  const group = (status: CoveredComponent["status"], label: string, tone: string) =>
    coverage.components
      .filter((one) => one.status === status)
      .map(
        ({ name, paths }) => markup`<li class="file">
          <strong>${name}</strong> <span class="${tone}">${label}</span>
          <p class="origin">${paths.map((path, at) => sourcePath(at === 0 ? path : path.replace(/.*\//, "")))}</p>
        </li>`,
      );
  const items = [
    ...group("unchecked", "not rendered, so not checked", "tag warn"),
    ...group("read", "not rendered, read only", "tag warn"),
    ...group("unknown", "cannot tell if rendered", "tag"),
    ...group("seen", "✓ rendered", "quiet"),
  ];
  return markup`<section id="files"><h2>${coverage.summary}</h2>${foldedList(items)}</section>`;
}
