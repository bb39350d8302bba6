import { find, findAll } from "./dom.js";
import type { Filters } from "./filters.js";
import { stepped } from "./ring.js";
import { type Mode, MODES } from "./shortcuts.js";
import type { ShotData } from "./view-data.js";
import type { Viewer } from "./viewer.js";

/** Keeps the viewer and the address in step. An address is `#<comparison or cause>`, then maybe `/<mode>`. */
export class Navigation {
  constructor(
    private readonly shots: ShotData[],
    private readonly viewer: Viewer,
    private readonly filters: Filters,
  ) {
    addEventListener("hashchange", () => this.follow());
    viewer.dialog.addEventListener("cancel", () => this.close());
    this.follow();
  }

  /** From the overview, the first step opens the thumbnail that has the focus, or else the first one. */
  step(step: 1 | -1): void {
    const { viewer } = this;
    const matching = this.filters.matching();
    const focused = viewer.dialog.open ? undefined : matching.find(({ tile }) => tile === document.activeElement);
    const index = matching.findIndex(({ shot }) => viewer.dialog.open && shot === viewer.shot);
    const shot = (focused ?? matching[stepped(index, step, matching.length)])?.shot;
    if (!shot) return;
    // One entry in the history for the whole visit, so that Back returns to the overview.
    if (!viewer.dialog.open) history.pushState(null, "", this.addressOf(`#${shot.anchor}`));
    this.show(shot);
    this.record();
  }

  setMode(mode: Mode): void {
    if (!this.viewer.offers(mode)) return;
    this.viewer.wantedMode = mode;
    this.record();
  }

  close(): void {
    if (!this.viewer.dialog.open) return;
    this.viewer.dialog.close();
    history.replaceState(null, "", this.addressOf(""));
    const { tile } = this.filters.matching().find(({ shot }) => shot === this.viewer.shot) ?? {};
    if (!document.activeElement?.matches(".cause a")) tile?.focus();
  }

  private follow(): void {
    const [id = "", modeName] = location.hash.slice(1).split("/");
    const target = document.getElementById(id);
    const article = target?.closest("article");
    const shot = this.shots.find(({ anchor }) => anchor === article?.id);
    if (!target || !article || !shot) return this.viewer.dialog.close();
    this.viewer.wantedMode = MODES.find(({ mode }) => mode === modeName)?.mode ?? this.viewer.wantedMode;
    this.show(shot);
    this.viewer.chooseCause(findAll(".cause", article).indexOf(target));
  }

  private show(shot: ShotData): void {
    const matching = this.filters.matching().map((entry) => entry.shot);
    const among = matching.includes(shot) ? matching : this.shots;
    find("#position").textContent = `${among.indexOf(shot) + 1} of ${among.length}`;
    this.viewer.open(shot);
  }

  private record(): void {
    const { shot, wantedMode } = this.viewer;
    history.replaceState(null, "", this.addressOf(`#${shot?.anchor}${wantedMode === "side" ? "" : `/${wantedMode}`}`));
  }

  private addressOf(hash: string): URL {
    return Object.assign(new URL(location.href), { hash });
  }
}
