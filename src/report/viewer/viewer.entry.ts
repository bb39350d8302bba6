import { listenForControls } from "./controls.js";
import { find } from "./dom.js";
import { Filters } from "./filters.js";
import { listenForGestures } from "./gestures.js";
import { Navigation } from "./navigation.js";
import type { ShotData } from "./view-data.js";
import { Viewer } from "./viewer.js";

// Set before the first paint, so that the layout for readers without scripts never flashes.
document.documentElement.classList.add("scripts");

document.addEventListener("DOMContentLoaded", () => {
  const shots: ShotData[] = JSON.parse(find("#shots").textContent);
  const viewer = new Viewer();
  const filters = new Filters(shots);
  listenForGestures(viewer);
  listenForControls(viewer, new Navigation(shots, viewer, filters), filters);
});
