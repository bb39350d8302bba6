// Reloads the report while a watch serves it. The address holds the open comparison, and this script keeps the rest of
// the reader's place.
import { findAll } from "./dom.js";

interface Place {
  scroll: number;
  filter: string;
  statuses: (string | undefined)[];
  /** The ids of the sections that were unfolded. */
  unfolded: (string | undefined)[];
}

const KEY = "place";
const { edition } = document.currentScript!.dataset;
const search = () => document.querySelector<HTMLInputElement>("#search");
const sectionOf = (details: Element) => details.closest("section")?.id;

new EventSource("editions").addEventListener("message", ({ data }) => {
  if (data === edition) return;
  const place: Place = {
    scroll: scrollY,
    filter: search()?.value ?? "",
    statuses: findAll('.filters [aria-pressed="true"]').map(({ dataset }) => dataset.status),
    unfolded: findAll("details[open]").map(sectionOf),
  };
  sessionStorage.setItem(KEY, JSON.stringify(place));
  location.reload();
});

document.addEventListener("DOMContentLoaded", () => {
  const place: Place | null = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
  sessionStorage.removeItem(KEY);
  if (!place) return;
  for (const details of findAll("details"))
    details.toggleAttribute("open", place.unfolded.includes(sectionOf(details)));
  for (const chip of findAll(".filters [data-status]")) if (place.statuses.includes(chip.dataset.status)) chip.click();
  const input = search();
  if (input) Object.assign(input, { value: place.filter }).dispatchEvent(new Event("input"));
  scrollTo(0, place.scroll);
});
