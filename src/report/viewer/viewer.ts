import { overlap } from "../../model/boxes.js";
import type { Box } from "../../model/report.js";
import { clamp, extentOf, focusOf } from "../framing.js";
import type { Point } from "./camera.js";
import { find, findAll } from "./dom.js";
import { type Outline, outlineOf } from "./paint.js";
import { stepped } from "./ring.js";
import { type Mode, MODES } from "./shortcuts.js";
import { Stage } from "./stage.js";
import type { ShotData } from "./view-data.js";

const BLINK_MS = 600;
const NONE = -1;

/** The full-window view of one comparison: what is chosen in it, and the controls that show that. */
export class Viewer {
  readonly dialog = find<HTMLDialogElement>("#viewer");
  readonly stage = new Stage();
  shot: ShotData | undefined;
  /** The mode that the reader chose. It is remembered even while a comparison lacks the images for it. */
  wantedMode: Mode = "side";
  outlined = true;
  held = matchMedia("(prefers-reduced-motion: reduce)").matches;
  private readonly mixInput = find<HTMLInputElement>("#mix");
  private blinkSide: "before" | "after" = "before";
  private region = NONE;
  private cause = NONE;

  constructor() {
    find("#panel").append(find("#details"));
    this.mixInput.addEventListener("input", () => this.render());
    new ResizeObserver(() => this.render()).observe(this.stage.element);
    setInterval(() => this.dialog.open && this.mode === "blink" && !this.held && this.flip(), BLINK_MS);
  }

  get mode(): Mode {
    return this.offers(this.wantedMode) ? this.wantedMode : "side";
  }

  get mix(): number {
    return this.mixInput.valueAsNumber / 100;
  }

  set mix(share: number) {
    this.mixInput.valueAsNumber = clamp(share, 0, 1) * 100;
  }

  offers(mode: Mode): boolean {
    const { before, after, diff } = this.shot?.images ?? {};
    return mode === "side" || Boolean(mode === "diff" ? diff : before && after);
  }

  open(shot: ShotData): void {
    find("#details").querySelector(".shown")?.classList.remove("shown");
    const article = find(`#${shot.anchor}`);
    article.classList.add("shown");
    find("#viewer-title").replaceChildren(...find("h2", article).cloneNode(true).childNodes);
    this.shot = shot;
    this.region = this.cause = NONE;
    if (!this.dialog.open) this.dialog.showModal();

    const { element, camera } = this.stage;
    element.setAttribute("aria-busy", "true");
    void this.stage.load(shot).then(() => {
      if (this.shot !== shot) return;
      this.render();
      element.setAttribute("aria-busy", "false");
    });
    this.stage.arrange(this.mode);
    const highlight = (shot.causes[0] && focusOf(shot.causes[0], shot.regions)) ?? this.areas()[0];
    camera.look(extentOf(Object.values(shot.images)), shot.scale, highlight);
    this.render();
  }

  flip(): void {
    this.blinkSide = this.blinkSide === "before" ? "after" : "before";
    this.render();
  }

  chooseCause(index: number): void {
    const cause = this.shot?.causes[index];
    if (!cause) return;
    [this.cause, this.region] = [index, NONE];
    const focus = focusOf(cause, this.shot?.regions ?? []);
    if (focus) this.stage.camera.frame(focus);
    this.showChoice();
  }

  stepCause(step: 1 | -1): void {
    this.chooseCause(stepped(this.cause, step, this.shot?.causes.length ?? 0));
  }

  stepRegion(step: 1 | -1): void {
    const index = stepped(this.region, step, this.areas().length);
    const area = this.areas()[index];
    if (!area) return;
    [this.cause, this.region] = [NONE, index];
    this.stage.camera.frame(area);
    this.showChoice();
  }

  /** The smallest region under the point, or none. The view stays put, since the reader is already looking there. */
  chooseRegionAt(point: Point): void {
    const hits = this.areas()
      .map((box, index) => ({ index, box: outlineOf(box, this.stage.camera) }))
      .filter(({ box }) => overlap(box, { ...point, width: 1, height: 1 }))
      .sort((a, b) => a.box.width * a.box.height - b.box.width * b.box.height);
    [this.cause, this.region] = [NONE, hits[0]?.index ?? NONE];
    this.showChoice();
  }

  render(): void {
    if (!this.dialog.open) return;
    const { mode, mix, blinkSide } = this;
    this.dialog.dataset.mode = mode;
    for (const entry of MODES) {
      const button = find<HTMLButtonElement>(`[data-action="${entry.mode}"]`);
      button.ariaPressed = String(entry.mode === mode);
      button.disabled = !this.offers(entry.mode);
    }
    find('[data-action="outlines"]').ariaPressed = String(this.outlined);
    find("#hold").textContent = this.held ? "Resume" : "Pause";
    for (const button of findAll<HTMLButtonElement>("#region-tools button"))
      button.disabled = this.areas().length === 0;
    const regionText = this.regionText();
    // Writing the same words again would have a screen reader repeat them.
    if (find("#region").textContent !== regionText) find("#region").textContent = regionText;
    this.entries().forEach((entry, index) => (entry.ariaCurrent = String(this.isChosen(index))));
    this.stage.draw({ mode, mix, blinkSide, outlines: this.outlined ? this.outlines() : [] });
    find("#zoom").textContent = `${Math.round(this.stage.camera.magnification * 100)}%`;
  }

  private showChoice(): void {
    this.render();
    this.entries()
      .find((_, index) => this.isChosen(index))
      ?.scrollIntoView({ block: "nearest" });
  }

  /** What "next region" walks through: the changed regions, then the unstable elements. */
  private areas(): Box[] {
    return this.shot ? [...this.shot.regions, ...this.shot.unstable] : [];
  }

  /** The panel's entries: the causes, then the unstable elements. */
  private entries(): HTMLElement[] {
    return findAll(".shown :is(.cause, .varies)", this.dialog);
  }

  private isChosen(entry: number): boolean {
    const { causes = [], regions = [] } = this.shot ?? {};
    const cause = causes[entry];
    if (!cause) return entry - causes.length === this.region - regions.length;
    return entry === this.cause || cause.regions.includes(this.region);
  }

  private regionText(): string {
    const count = this.areas().length;
    if (this.region === NONE) return `${count || "No"} ${count === 1 ? "region" : "regions"}`;
    const explained = this.entries().some((_, index) => this.isChosen(index));
    return `Region ${this.region + 1} of ${count}${explained ? "" : ", no cause listed"}`;
  }

  private outlines(): Outline[] {
    const { regions = [], unstable = [], causes = [] } = this.shot ?? {};
    const area = this.areas()[this.region];
    const chosen = area ? [area] : (causes[this.cause]?.boxes ?? []);
    const as = (kind: Outline["kind"], boxes: Box[]) => boxes.map((box) => ({ box, kind }));
    return [...as("region", regions), ...as("unstable", unstable), ...as("chosen", chosen)];
  }
}
