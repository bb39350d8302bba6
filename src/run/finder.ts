// Finds the pages that show the change, and has them compared. A find counts only once the comparison confirms it.
import { groupAlike } from "../common/grouping.js";
import { once } from "../common/once.js";
import { counted, listed } from "../common/text.js";
import { chooseFinds, findsInIndex, provenMarkOf, storyOnlyMarkOf } from "../find/choose.js";
import { readImportGraph } from "../find/import-graph.js";
import { type Lead, leadOf, renderersOf } from "../find/leads.js";
import { markOf } from "../find/marks.js";
import type { PageIndex } from "../find/page-index.js";
import { type Find, Search } from "../find/search.js";
import { isShownIn, keyOfTarget, labelOf, type Target } from "../find/targets.js";
import type { Repository } from "../migration/repository.js";
import type { SearchReport } from "../model/report.js";
import { keyOfSpot } from "../model/search.js";
import { type Side, SIDES } from "../model/sides.js";
import type { Round } from "../sides/source.js";
import type { PageContext, PageResult } from "./compare-page.js";
import { pageWith, scenarioCodeOf, stateNameOf, withoutLostStates } from "./found-pages.js";
import { Looker } from "./looker.js";
import type { ShootingContext, SideTab } from "./side-tab.js";

export interface Finding extends ShootingContext, Pick<PageContext, "parts"> {
  targets: Target[];
  repository: Repository;
  index: PageIndex;
  /** Whether to act on a hint of the index that only the end of the run can confirm. */
  trustsIndex: boolean;
  /** Whether this is a Storybook's search, for what the app did not show. */
  followsApp: boolean;
  /** The targets that the Storybook is expected to show, and that are not looked for here. */
  leftToStories: Target[];
  tabs: SideTab[];
  /** The pages of the run, by path. The finder adds to them. */
  pages: Map<string, PageResult>;
}

export class Finder {
  /** The addresses of the scripts and styles that each side's looks loaded. */
  readonly code: Record<Side, string[]> = { before: [], after: [] };
  readonly #named: string[];
  readonly #searches = new Map<Side, Search>();
  readonly #tried: Find[] = [];
  readonly #unconfirmed: Find[] = [];
  readonly #stopped = new Set<string>();
  readonly #leads: () => Promise<Map<Target, Lead>>;
  #spentMs = 0;

  constructor(private readonly finding: Finding) {
    const { pages, repository, changes, targets } = finding;
    this.#named = [...pages.keys()];
    this.#leads = once(async () => {
      const importersOf = await readImportGraph(repository, changes);
      return new Map(targets.map((target) => [target, leadOf(target, importersOf(target.file, target.name))]));
    });
  }

  /** The keys of the targets that were not looked for, since a story is expected to show them. */
  get leftToStories(): string[] {
    return this.finding.leftToStories.map(keyOfTarget);
  }

  /** Whether a target that is still wanted can only be found on this side. */
  needs(side: Side): boolean {
    return !this.#searches.has(side) && this.#wanted().some((target) => target.side === side);
  }

  async findIn(round: Round, compare: (pages: PageResult[]) => Promise<void>): Promise<void> {
    const { pages, index, run, trustsIndex } = this.finding;
    // If the sides are shot in turn, a find cannot be confirmed while there is still a chance to look further.
    const canVerify = round.live.length === 2;
    if (!canVerify && !round.hasSequel) return;
    const readsIndex = canVerify || (trustsIndex && round.live.includes("after"));
    for (;;) {
      const known = readsIndex ? this.#choose(findsInIndex(index, this.#wanted(), !canVerify)) : [];
      const finds = known.length > 0 ? known : await this.#look(round);
      if (finds.length === 0) break;
      for (const find of finds) pages.set(find.spot.path, pageWith(find.spot, [...pages.values()], run.settings));
      this.#tried.push(...finds);
      run.phase("shoot", `Comparing ${listed([...new Set(finds.map(({ spot }) => spot.path))])}`);
      await compare([...new Set(finds.map(({ spot }) => pages.get(spot.path)!))]);
      if (canVerify) this.#learnFrom(finds);
      else this.#unconfirmed.push(...finds);
      if (!canVerify && known.length === 0) break;
    }
    await index.save();
  }

  /**
   * Checks the finds that were made while the sides were shot in turn, once both have been. Returns false if the index
   * named a page that no longer shows its target, so that the target was never looked for.
   */
  async confirm(): Promise<boolean> {
    if (this.#unconfirmed.length === 0) return true;
    this.#learnFrom(this.#unconfirmed);
    await this.finding.index.save();
    const wanted = this.#wanted();
    return !this.#unconfirmed.some(({ how, shows }) => how === "index" && wanted.some((target) => shows.has(target)));
  }

  /** Takes the pages that showed nothing out of the run, and says why the others are in it. */
  async conclude(): Promise<SearchReport> {
    const { pages, run } = this.finding;
    const good = this.#tried.filter((find) => this.#shownBy(find).length > 0);
    const wanted = this.#wanted();
    const leads = wanted.length > 0 ? await this.#leads() : new Map<Target, Lead>();
    for (const [path, page] of pages) {
      if (this.#named.includes(path) || good.some(({ spot }) => spot.path === path))
        pages.set(path, withoutLostStates(page));
      else pages.delete(path);
    }
    const canGoOn = ([side, search]: [Side, Search]) =>
      search.canGoOn(wanted.flatMap((one) => (one.side === side ? leads.get(one)! : [])));
    const isFull = pages.size >= run.settings.findPages + this.#named.length;
    const searches = [...this.#searches.values()];
    return {
      looks: searches.reduce((sum, { looks }) => sum + looks, 0),
      ms: Math.round(this.#spentMs),
      // A page that was found at two widths is one choice.
      chosen: groupAlike(
        good.filter(({ spot }) => spot.clicks.length > 0 || !this.#named.includes(spot.path)),
        ({ spot }) => [spot.path, spot.clicks],
      ).map((finds) => {
        const [{ spot, how }] = finds;
        return {
          page: spot.path,
          ...(spot.clicks.length > 0 && { state: stateNameOf(spot.clicks), scenario: scenarioCodeOf(spot) }),
          shows: [...new Set(finds.flatMap((find) => this.#shownBy(find).map(labelOf)))],
          foundBy: how,
        };
      }),
      notFound: wanted.map((target) => ({
        name: target.name,
        file: target.file,
        renderedBy: renderersOf(leads.get(target)!).slice(0, 10),
      })),
      limit:
        wanted.length === 0 ? undefined : isFull ? "pages" : [...this.#searches].some(canGoOn) ? "time" : undefined,
      failed: [...new Set(searches.flatMap(({ failed }) => failed))],
      stopped: [...this.#stopped],
    };
  }

  /** The targets that no page is known to show. */
  #wanted(): Target[] {
    const accounts = [...this.finding.pages.values()].map(({ account }) => account);
    const found = new Set(this.#tried.flatMap((find) => this.#shownBy(find)));
    return this.finding.targets.filter(
      (target) => !found.has(target) && !accounts.some((account) => isShownIn(account, target)),
    );
  }

  /** The targets of a find that its comparison did not disprove. */
  #shownBy({ spot, shows, how }: Find): Target[] {
    const { loads, account, slots, examined } = this.finding.pages.get(spot.path)!;
    const own = slots.filter(({ scenario }) =>
      spot.clicks.length > 0 ? scenario?.name.startsWith(stateNameOf(spot.clicks)) : !scenario,
    );
    const fails = (side: Side) => own.every(({ key }) => loads[side].first?.failures.has(key));
    // A failure on one side is a result. A failure on both means a stale find: the page may have been deleted since it
    // was indexed.
    if (SIDES.every(fails) && (how === "index" || spot.clicks.length > 0)) return [];
    const isUnseen = ({ positions }: Target) =>
      positions.length > 0 && positions.every((at) => account?.[at]?.status === "unseen");
    const shown = [...shows.keys()].filter((target) => !isUnseen(target));
    if (shown.length > 0) return shown;
    if (SIDES.some(fails)) return [...shows.keys()];

    const causes = own.flatMap(({ key }) => examined.get(key)?.causes ?? []);
    const changed = new Set(this.finding.changes.map(({ path }) => path));
    // A difference that was traced to another changed file says nothing about this target.
    return [...shows.keys()].filter(({ file }) =>
      causes.some(({ source }) => !source || source.file === file || !changed.has(source.file)),
    );
  }

  #choose(finds: Find[]): Find[] {
    const { run } = this.finding;
    const isNew = ({ spot }: Find) =>
      run.settings.viewports.some(({ name }) => name === spot.viewport) &&
      !this.#tried.some((one) => keyOfSpot(one.spot) === keyOfSpot(spot)) &&
      (this.#named.length === 0 || this.#named.includes(spot.path));
    const taken = new Set([
      ...this.#named,
      ...this.#tried.flatMap((find) => (this.#shownBy(find).length > 0 ? find.spot.path : [])),
    ]);
    return chooseFinds(finds.filter(isNew), taken, run.settings.findPages);
  }

  /** Searches the "after" side first. Pages that show the new code usually also show the code that it replaced. */
  async #look(round: Round): Promise<Find[]> {
    const { run, tabs, lasting, leftToStories } = this.finding;
    for (const side of ["after", "before"] as const) {
      const tab = tabs.find((one) => one.side === side && round.live.includes(side));
      const wanted = this.#wanted().filter(
        (target) =>
          target.side === side && !lasting.notFound?.has(keyOfTarget(target)) && !leftToStories.includes(target),
      );
      const isFull =
        this.#named.length === 0 &&
        new Set(this.#tried.flatMap((find) => (this.#shownBy(find).length > 0 ? find.spot.path : []))).size >=
          run.settings.findPages;
      if (!tab || wanted.length === 0 || isFull) continue;
      run.phase(
        "find",
        `Looking for ${listed([...new Set(wanted.map(labelOf))])}${side === "before" ? ', on the "before" side' : ""}`,
      );
      tab.copy = round.copies?.[side];
      const finds = this.#choose(await this.#search(tab, wanted));
      if (finds.length > 0) return finds;
    }
    return [];
  }

  async #search(tab: SideTab, wanted: Target[]): Promise<Find[]> {
    const { run, parts, index } = this.finding;
    const { side, app } = tab;
    const began = performance.now();
    const looker = new Looker(tab, this.finding, this.#stopped);
    try {
      const [leads, candidates] = await Promise.all([
        this.#leads(),
        this.#searches.has(side)
          ? []
          : this.#named.length > 0
            ? this.#named.map((path) => ({ path }))
            : app.listCandidates(),
      ]);
      const viewports = run.settings.viewports.toSorted((a, b) => b.width - a.width);
      const followsLinks = this.#named.length === 0 && !app.showsStories;
      const search = this.#searches.get(side) ?? new Search(candidates, { parts, index, viewports, followsLinks });
      this.#searches.set(side, search);
      // A quarter of the time is kept for deleted code, which only the other side can show.
      const share = side === "after" && this.needs("before") ? 0.75 : 1;
      const hasTime = () =>
        search.looks === 0 || this.#spentMs + performance.now() - began < share * run.settings.findTimeMs;
      return await search.run(
        wanted.map((target) => leads.get(target)!),
        (spot) => {
          run.progress.detail(
            [`${spot.path} (${spot.viewport})`, ...spot.clicks.map(({ label }) => label)].join(" > "),
          );
          return looker.look(spot);
        },
        hasTime,
      );
    } finally {
      await looker.end();
      this.code[side].push(...looker.code);
      this.#spentMs += performance.now() - began;
      run.progress.debug(`Looked ${counted(this.#searches.get(side)?.looks ?? 0, "time")}`);
    }
  }

  #learnFrom(finds: Find[]): void {
    for (const find of finds) {
      const marks = this.finding.index.spots.get(keyOfSpot(find.spot))?.marks;
      if (!marks) continue;
      const shown = this.#shownBy(find);
      for (const target of find.shows.keys()) {
        const [proven, storyOnly] = [provenMarkOf(target), storyOnlyMarkOf(target)];
        if (shown.includes(target)) {
          marks.add(proven);
          if (this.finding.followsApp) marks.add(storyOnly);
        } else {
          for (const mark of [proven, storyOnly, markOf(keyOfTarget(target))]) marks.delete(mark);
        }
      }
    }
  }
}
