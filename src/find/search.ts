// Looks at pages, and clicks on them, the likeliest first, until each target has been found or the time is up.
import type { Viewport } from "../model/report.js";
import { type Candidate, keyOfSpot, type Spot } from "../model/search.js";
import type { Part } from "../verdict/account/parts.js";
import type { View } from "../verdict/account/view.js";
import { distanceOfMarks, distanceOfPage, type Lead, UNRELATED } from "./leads.js";
import { hasFile, type Marks, marksOf } from "./marks.js";
import { distanceOfOpener, openersOf } from "./openers.js";
import type { PageIndex } from "./page-index.js";
import { isInSight } from "./sight.js";
import type { Target } from "./targets.js";

interface Seen {
  leadsTo: Candidate[];
  /** Missing if a click failed or left the page. */
  view?: View;
  /** Whether the view may still hold something that an earlier spot's clicks opened. */
  hasLeftovers?: boolean;
}

/** Gives undefined if the page failed. */
export type Look = (spot: Spot) => Promise<Seen | undefined>;

/** A spot, and what it shows of the change. */
export interface Find {
  spot: Spot;
  shows: Map<Target, Part[]>;
  how: "look" | "index";
}

export interface SearchOptions {
  parts: Part[];
  index: PageIndex;
  /** The widest first. */
  viewports: Viewport[];
  /** Whether to follow the links on the candidate pages. */
  followsLinks: boolean;
}

interface Step {
  spot: Spot;
  /** The distance to each target that this step may lead to. */
  distances: Map<Target, number>;
  /** The controls that were visible before the last click. */
  known?: ReadonlySet<string>;
}

/** A page at rest is cheaper to shoot than a state behind a click, so this many pages are tried before any click. */
const PAGES_FIRST = 5;
const DEEPEST_CLICK = 3;
/** A component more imports away from the target than this is part of the app's frame, not the target's parent. */
const FARTHEST_PARENT = 5;
const MOST_PAGES_OF_A_CONTROL = 2;
const MOST_DULL_PAGES = 3;
const MOST_CANDIDATES = 2000;

const shapeOf = (path: string) => path.replace(/\?.*/, "").replace(/\/\d[^/]*/g, "/0");
const lowest = (distances: (number | undefined)[]) => Math.min(...distances.map((one) => one ?? Infinity));

/** The search on one side. It can be resumed if a find turns out to be wrong. */
export class Search {
  looks = 0;
  /** The paths of the pages that could not be looked at. */
  readonly failed: string[] = [];
  readonly #candidates = new Map<string, Candidate>();
  readonly #distances = new Map<Candidate, Map<Target, number | undefined>>();
  readonly #steps: Step[] = [];
  readonly #taken = new Set<string>();
  readonly #shapes = new Map<string, number>();
  /** The pages on which each control is to be tried. */
  readonly #controls = new Map<string, string[]>();
  readonly #rendered: Marks = new Set();
  /** For each kind of page, how many in a row rendered nothing new. */
  readonly #dull = new Map<string, number>();
  readonly #spent = { pages: 0, steps: 0 };
  #lastPath = "";

  constructor(
    candidates: Candidate[],
    private readonly options: SearchOptions,
  ) {
    this.#add(candidates);
    if (options.followsLinks) this.#add([...options.index.spots.values()].map(({ spot }) => ({ path: spot.path })));
  }

  async run(all: Lead[], look: Look, hasTime: () => boolean): Promise<Find[]> {
    const finds: Find[] = [];
    let leads = all;
    while (leads.length > 0 && hasTime()) {
      const [page, step] = [this.#nextPage(leads), this.#nextStep(leads)];
      const isPageTurn = this.#taken.size < PAGES_FIRST || this.#spent.pages <= this.#spent.steps;
      const next = page && (isPageTurn || !step) ? page : step;
      if (!next) break;
      const began = performance.now();
      const find = await this.#take(next, all, leads, look);
      // From then on, pages and clicks get equal time.
      if (this.#taken.size > PAGES_FIRST) this.#spent[next === page ? "pages" : "steps"] += performance.now() - began;
      if (find) finds.push(find);
      leads = leads.filter(({ target }) => !find?.shows.has(target));
    }
    return finds;
  }

  /** Whether any page or click is left that might show one of these targets. */
  canGoOn(leads: Lead[]): boolean {
    return (this.#nextPage(leads) ?? this.#nextStep(leads)) !== undefined;
  }

  #add(candidates: Candidate[]): void {
    for (const one of candidates) {
      const known = this.#candidates.get(one.path);
      if (known && !one.names) continue;
      if (known) this.#candidates.set(one.path, { ...known, names: [...(known.names ?? []), ...one.names!] });
      else if (this.#candidates.size < MOST_CANDIDATES) this.#candidates.set(one.path, one);
    }
  }

  #nextPage(leads: Lead[]): Step | undefined {
    const { viewports, index } = this.options;
    let best: { spot: Spot; distance: number } | undefined;
    for (const candidate of this.#candidates.values()) {
      const spot = { path: candidate.path, viewport: viewports[0]!.name, clicks: [] };
      if (this.#taken.has(keyOfSpot(spot))) continue;
      const marks = index.spots.get(keyOfSpot(spot))?.marks;
      const cached = this.#distances.get(candidate) ?? new Map<Target, number | undefined>();
      this.#distances.set(candidate, cached);
      for (const lead of leads)
        if (!cached.has(lead.target)) cached.set(lead.target, distanceWithIndex(candidate, marks, lead));
      // A second page of the same kind is less likely to show what the first did not. Each story is its own kind.
      const repeats = candidate.file ? 0 : (this.#shapes.get(shapeOf(candidate.path)) ?? 0);
      const own = lowest(leads.map(({ target }) => cached.get(target)));
      const isDull = !candidate.file && own > 2 && (this.#dull.get(shapeOf(candidate.path)) ?? 0) >= MOST_DULL_PAGES;
      const distance = own + 0.7 * repeats;
      if (!isDull && distance < (best?.distance ?? Infinity)) best = { spot, distance };
    }
    return best && { spot: best.spot, distances: new Map() };
  }

  #nextStep(leads: Lead[]): Step | undefined {
    const distanceOf = ({ spot, distances }: Step) =>
      lowest(leads.map(({ target }) => distances.get(target))) + Number(spot.path !== this.#lastPath);
    const [best] = this.#steps
      .filter(({ spot }) => !this.#taken.has(keyOfSpot(spot)))
      .sort((a, b) => distanceOf(a) - distanceOf(b));
    return best && distanceOf(best) < Infinity ? best : undefined;
  }

  async #take(step: Step, all: Lead[], wanted: Lead[], look: Look): Promise<Find | undefined> {
    const { spot } = step;
    const { parts, index, followsLinks } = this.options;
    this.#taken.add(keyOfSpot(spot));
    this.#lastPath = spot.path;
    if (spot.clicks.length === 0) this.#shapes.set(shapeOf(spot.path), (this.#shapes.get(shapeOf(spot.path)) ?? 0) + 1);
    this.looks++;
    const { view, leadsTo = [], hasLeftovers } = (await look(spot)) ?? {};
    if (followsLinks) this.#add(leadsTo);
    if (!view) {
      if (spot.clicks.length === 0) this.failed.push(spot.path);
      index.spots.delete(keyOfSpot(spot));
      return undefined;
    }

    const marks = marksOf(view.observation);
    const isDull = [...marks].every((mark) => this.#rendered.has(mark)) && view.observation.sites.length > 0;
    for (const mark of marks) this.#rendered.add(mark);
    if (!step.known) this.#dull.set(shapeOf(spot.path), isDull ? (this.#dull.get(shapeOf(spot.path)) ?? 0) + 1 : 0);
    // A target that was found before may be a leftover, which a fresh load of this spot would not show.
    const shows = new Map(
      (hasLeftovers ? wanted : all).flatMap((lead) => {
        // A story is a candidate only if its imports reach a target. For an indirect target, that already counts as a
        // find.
        const story = this.#candidates.get(spot.path)!;
        const isReached =
          story.file !== undefined && lead.target.isIndirect && distanceOfPage(story, lead) !== undefined;
        const own = isReached ? lead.target.parts : partsShown(lead, parts, view, marks);
        return own.length > 0 ? [[lead.target, own]] : [];
      }),
    );
    if (!hasLeftovers || shows.size > 0) index.record(spot, marks);
    if (!isDull || step.known)
      this.#planSteps(
        step,
        view,
        marks,
        wanted.filter(({ target }) => !shows.has(target)),
      );
    return shows.size > 0 ? { spot, shows, how: "look" } : undefined;
  }

  /** If a target's parent is on the page and the target is not, plans a narrower window and clicks that may show it. */
  #planSteps({ spot, distances: inherited, known }: Step, { observation }: View, marks: Marks, leads: Lead[]): void {
    const tellsComponents = observation.sites.length > 0;
    const near = leads.flatMap((lead) => {
      const distance = tellsComponents ? distanceOfMarks(marks, lead) : UNRELATED;
      return distance !== undefined && (distance <= FARTHEST_PARENT || !tellsComponents) ? { lead, distance } : [];
    });
    if (near.length === 0 || spot.clicks.length >= DEEPEST_CLICK) return;
    const isFirstLook = spot.clicks.length === 0 && spot.viewport === this.options.viewports[0]!.name;
    for (const { name } of isFirstLook ? this.options.viewports.slice(1) : []) {
      const isFirstResize = !this.#steps.some((step) => step.spot.viewport === name);
      const distances = new Map(near.map(({ lead, distance }) => [lead.target, distance + (isFirstResize ? -2 : 1)]));
      this.#steps.push({ spot: { ...spot, viewport: name }, distances, known: keysOf(observation) });
    }

    const onShow = keysOf(observation);
    for (const opener of openersOf(observation).filter(
      ({ click }) => !known?.has(`${click.selector} ${click.index}`),
    )) {
      // The same control on another page, such as a button in the app bar, usually opens the same thing.
      const control = `${opener.click.selector} ${opener.node.sites.map(({ file, line, owner }) => `${file}:${line}:${owner}`)}`;
      const earlier = (this.#controls.get(control) ?? []).filter(
        (path) => path !== spot.path || spot.clicks.length > 0,
      );
      if (earlier.length >= MOST_PAGES_OF_A_CONTROL || earlier.some((path) => shapeOf(path) === shapeOf(spot.path)))
        continue;
      const distances = new Map(
        near.flatMap(({ lead, distance: parent }) => {
          const own = distanceOfOpener(opener, observation, lead);
          // Controls that a click revealed inherit the distance of the clicked control, even if they render elsewhere
          // in the page.
          const viaLast = spot.clicks.length > 0 ? (inherited.get(lead.target) ?? Infinity) + 1 : Infinity;
          const distance = tellsComponents
            ? Math.min(own !== undefined && own <= parent + 3 ? own : Infinity, viaLast)
            : parent + spot.clicks.length;
          return distance < Infinity ? [[lead.target, distance + 2 * earlier.length]] : [];
        }),
      );
      if (distances.size === 0) continue;
      this.#controls.set(control, [...earlier, spot.path]);
      this.#steps.push({ spot: { ...spot, clicks: [...spot.clicks, opener.click] }, distances, known: onShow });
    }
  }
}

const keysOf = (observation: View["observation"]) =>
  new Set(openersOf(observation).map(({ click }) => `${click.selector} ${click.index}`));

/**
 * Ranks a page by what it rendered last time, if the index knows. A page that lacked the target is still tried, but
 * last.
 */
function distanceWithIndex(candidate: Candidate, marks: Marks | undefined, lead: Lead): number | undefined {
  const guessed = distanceOfPage(candidate, lead);
  if (!marks || guessed === undefined) return guessed;
  const rendered = distanceOfMarks(marks, lead);
  return rendered !== undefined && rendered <= 2 ? rendered : 2 * UNRELATED + (rendered ?? UNRELATED);
}

function partsShown(lead: Lead, all: Part[], view: View, marks: Marks): Part[] {
  const { target, importers } = lead;
  const distance = distanceOfMarks(marks, lead);
  const mayBeHere = view.observation.sites.length === 0 || (distance !== undefined && distance <= 1);
  const own = target.parts.filter((part) => part.side === target.side && isInSight(part, all, view, mayBeHere));
  if (own.length > 0 || !target.isIndirect) return own;
  const nearest = [...importers].find(([file]) => /\.([jt]sx|vue|svelte|s?css)$/.test(file))?.[1];
  const isImported = [...importers].some(([file, one]) => one <= (nearest ?? 1) && hasFile(marks, file));
  return isImported || (view.observation.sites.length === 0 && target.parts.every(({ kind }) => kind === "code"))
    ? target.parts
    : [];
}
