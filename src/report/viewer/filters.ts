import { find, findAll } from "./dom.js";
import type { ShotData } from "./view-data.js";

/** Hides the thumbnails that do not match the chosen statuses and every typed word. */
export class Filters {
  readonly input = document.querySelector<HTMLInputElement>("#search");
  private readonly chips = findAll("[data-status]");
  private readonly entries: { shot: ShotData; tile: HTMLElement; text: string }[];

  constructor(shots: ShotData[]) {
    const tiles = new Map(findAll<HTMLAnchorElement>(".tile").map((tile) => [tile.hash.slice(1), tile]));
    this.entries = shots.flatMap((shot) => {
      const tile = tiles.get(shot.anchor);
      const parts = findAll(":scope > :not(noscript)", find(`#${shot.anchor}`));
      return tile ? [{ shot, tile, text: parts.map((part) => part.textContent.toLowerCase()).join(" ") }] : [];
    });
    this.input?.addEventListener("input", () => this.apply());
    for (const chip of this.chips) {
      chip.addEventListener("click", () => {
        chip.ariaPressed = String(chip.ariaPressed !== "true");
        this.apply();
      });
    }
  }

  /** In the order of the overview. */
  matching(): { shot: ShotData; tile: HTMLElement }[] {
    return this.entries.filter(({ tile }) => !tile.classList.contains("filtered"));
  }

  /** Each status alone in turn, and then all of them again. */
  nextStatus(): void {
    const next = this.chips.findLastIndex((chip) => chip.ariaPressed === "true") + 1;
    this.chips.forEach((chip, index) => (chip.ariaPressed = String(index === next)));
    this.apply();
  }

  private apply(): void {
    if (!this.input) return;
    const statuses = this.chips.filter((chip) => chip.ariaPressed === "true").map((chip) => chip.dataset.status);
    const words = this.input.value.toLowerCase().split(/\s+/);
    for (const { shot, tile, text } of this.entries) {
      const wanted = statuses.length === 0 || statuses.includes(shot.status);
      tile.classList.toggle("filtered", !(wanted && words.every((word) => text.includes(word))));
    }
    for (const grid of findAll(".grid")) grid.hidden = !grid.querySelector(".tile:not(.filtered)");
    const [shown, total] = [this.matching().length, this.entries.length];
    find("#filter-result").textContent = shown === total ? "" : `Showing ${shown} of ${total}.`;
  }
}
