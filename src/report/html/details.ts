// One article for each comparison. Without scripts they follow the overview; the viewer shows them beside its stage.
import type { Comparison, Size } from "../../model/report.js";
import { maskFlag } from "../digest/remarks.js";
import { amountOf, scaleOf, variantOf } from "../digest/shots.js";
import { type Content, Markup, markup } from "../markup.js";
import { imagePathsOf } from "../output-names.js";
import type { ImageRef, ShotData } from "../viewer/view-data.js";
import { badge, causeBody, causeSubject, maskAdvice } from "./fragments.js";
import { picture } from "./images.js";
import { causeAnchor, type PageModel } from "./page-model.js";

export function details(shots: Comparison[], model: PageModel): Markup {
  const json = JSON.stringify(shots.map((shot) => dataOf(shot, model))).replaceAll("<", "\\u003c");
  return markup`<div id="details">${shots.map((shot) => article(shot, model))}</div>
    <script id="shots" type="application/json">${new Markup(json)}</script>`;
}

function dataOf(shot: Comparison, model: PageModel): ShotData {
  const { before, after, diff } = model.images.get(shot) ?? {};
  const ref = (image: ImageRef | undefined) => image && { id: image.id, width: image.width, height: image.height };
  return {
    anchor: model.anchors.get(shot) ?? "",
    status: shot.status,
    scale: scaleOf(shot, model.report),
    images: { before: ref(before), after: ref(after), diff: ref(diff) },
    regions: shot.regions,
    causes: shot.causes.map(({ boxes, regions }) => ({ boxes, regions })),
    unstable: shot.unstable.map(({ box }) => box),
  };
}

function article(shot: Comparison, model: PageModel): Markup {
  const causes = shot.causes.map(
    (cause, index) => markup`<li class="cause" id="${causeAnchor(model, shot, index)}">
      <p class="subject"><button data-cause="${index}">${causeSubject(cause)}</button></p>
      ${causeBody(cause)}
    </li>`,
  );
  const unstable = shot.unstable.map(
    ({ element, mask }) => markup`<li class="varies">
      <p><strong>${element}</strong> varies on identical code.</p>
      ${maskAdvice(maskFlag(mask))}
    </li>`,
  );
  const notes = [...notesOn(shot), restingNote(shot, model), leftOut(shot, model)].map(
    (note) => note && markup`<li class="note">${note}</li>`,
  );
  return markup`<article id="${model.anchors.get(shot)}" class="${shot.status}">
    <h2>
      <span class="page">${shot.page}</span> <span class="variant">${variantOf(shot)}</span> ${badge(shot.status)}
      <span class="quiet">${amountOf(shot)}</span>
    </h2>
    ${shot.message && markup`<p class="message">${shot.message}</p>`}
    <ul>${causes}${unstable}${notes}</ul>
    <noscript><div class="figures">${figures(shot, model)}</div></noscript>
  </article>`;
}

function notesOn({ status, causes, message, changedPixels, beforeSize, afterSize, notes }: Comparison): Content[] {
  const text = (size: Size) => `${size.width} × ${size.height}`;
  const resized = beforeSize && afterSize && text(beforeSize) !== text(afterSize);
  return [
    resized && `The size went from ${text(beforeSize)} to ${text(afterSize)}.`,
    status === "changed" && causes.length === 0 && !message && "No cause was found.",
    status === "new" && !message && "There is no earlier shot to compare with.",
    status === "same" && (changedPixels === 0 ? "Every pixel matches." : "The difference is within the tolerance."),
    ...notes,
  ];
}

function restingNote({ page, theme, viewport, state }: Comparison, { report, anchors }: PageModel): Content {
  if (state !== "hover" && state !== "focus") return undefined;
  const resting = report.comparisons.find(
    (shot) => shot.state === "default" && shot.page === page && shot.theme === theme && shot.viewport === viewport,
  );
  if (resting?.status !== "changed") return undefined;
  return markup`Changes that also show without ${state} are explained in <a href="#${anchors.get(resting)}">the resting shot</a>.`;
}

function leftOut(shot: Comparison, { images }: PageModel): Content {
  if (images.has(shot)) return undefined;
  const paths = imagePathsOf(shot).map((path) => markup` <code>${path}</code>`);
  return markup`The images did not fit in this file. They are in the run's folder:${paths}`;
}

function figures(shot: Comparison, { images }: PageModel): Content {
  const { before, after, diff } = images.get(shot) ?? {};
  const sides = before === after ? { "Before and after": after } : { Before: before, After: after, Diff: diff };
  return Object.entries(sides).map(
    ([side, image]) =>
      image &&
      markup`<figure>
        <figcaption>${side}</figcaption>
        ${picture(image, { x: 0, y: 0, width: image.width, height: image.height }, { label: side })}
      </figure>`,
  );
}
