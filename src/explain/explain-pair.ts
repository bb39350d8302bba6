// Says why two shots differ. It is pure: all it knows of the pages is in their observations.
import { groupBy } from "../common/grouping.js";
import { area, resized, shifted } from "../model/boxes.js";
import type { FileChange } from "../model/file-change.js";
import type { Box, Cause, Size, Source } from "../model/report.js";
import { onSides } from "../model/sides.js";
import { answersLayout, isOffStage } from "./causes/consequences.js";
import { type ContentChange, contentChanges, displacements } from "./causes/content-changes.js";
import { editedImageOf } from "./causes/edited-images.js";
import { draws } from "./causes/evidence.js";
import { excerptAt } from "./causes/excerpt.js";
import type { Geometry } from "./causes/geometry.js";
import { mapRegions, type RegionMap } from "./causes/region-map.js";
import { analyse, type Instance } from "./causes/style-changes.js";
import { componentOf, describe } from "./describe.js";
import { smallestAround } from "./element-at.js";
import { contrastChange, worstContrastDrop } from "./findings/contrast.js";
import type { Matching } from "./match/match-nodes.js";
import type { Observation } from "./observation.js";
import { findWithin, isText, isWithin, lineage, type TreeNode } from "./tree.js";

export interface ShotPair {
  before: Observation;
  after: Observation;
  /** Clusters of changed pixels, in image pixels. */
  regions: readonly Box[];
  /** Where the image's top left lies in the viewport, in CSS pixels. */
  origin: { x: number; y: number };
  /** Image pixels to a CSS pixel. */
  scale: number;
  /** What both images cover, if their sizes differ. The rest is where the page grew. */
  shared?: Size;
  state: string;
  changes: readonly FileChange[];
}

export interface Explanation {
  /** Most significant first. */
  causes: Cause[];
  /** True only if edited declarations and their consequences explain every changed region. */
  explained: boolean;
}

/** A cause whose box is still in CSS pixels. */
interface Draft extends Partial<Omit<Cause, "boxes" | "regions" | "count">> {
  kind: Cause["kind"];
  nodes: TreeNode[];
  mask: bigint;
  /** Compared item by item, the higher first. */
  rank: number[];
  /** True for an edited declaration, whose value is the same on every load. */
  certain?: boolean;
  /** True for a change of layout, which can cause other moves or result from them. */
  moves?: boolean;
  /** Whether a script, rather than a stylesheet, brought it about. */
  scripted?: boolean;
  /** The declaration that this one replaced. */
  replaced?: Source;
}

const MOST_BOXES = 50;
const LARGEST_SPECK = 6;

export function explainPair({ before, after, regions, origin, scale, shared, state, changes }: ShotPair): Explanation {
  if (regions.length === 0) return { causes: [], explained: true };
  const sides = { before, after };
  const { matching, geometry, groups, followers } = analyse(sides, state, changes);
  const inPage = regions.map(({ x, y, width, height }) => ({
    x: x / scale + origin.x,
    y: y / scale + origin.y,
    width: width / scale,
    height: height / scale,
  }));
  const map = mapRegions(inPage, matching, geometry);

  const images = imageDrafts(matching, map, changes);
  const isImage = (node: TreeNode) =>
    images.some(({ nodes }) => nodes.some((image) => image === node || (node.inSvg && isWithin(node, image))));
  const styles = groups
    .filter(
      ([first]) =>
        !((first!.property === "background-image" || (first!.node.inSvg && !first!.edited)) && isImage(first!.node)),
    )
    .flatMap((group) => styleDraft(group, map, geometry) ?? []);
  const content = contentChanges(
    matching,
    geometry,
    onSides((side) => ({ side, changes, observation: sides[side] })),
  ).filter(({ node }) => !isImage(node) && !isOffStage(node));
  const follows = (change: ContentChange) => change.follows && styles.length > 0;
  const drafts = [
    ...images,
    ...styles,
    ...contentDrafts(
      content.filter((change) => !follows(change)),
      map,
    ),
  ];

  const following = [...followers.map(({ pair }) => pair.after), ...content.filter(follows).map(({ node }) => node)];
  const open = () => ((1n << BigInt(regions.length)) - 1n) & ~maskOf(drafts, ({ mask }) => mask);
  const byRank = drafts.filter(({ mask }) => mask).sort((a, b) => compareRanks(a.rank, b.rank));
  const mover = byRank.find(({ moves, source }) => moves && source);
  const leader = mover ?? byRank.find(({ kind }) => kind === "style");
  if (leader) leader.mask |= maskOf(following, map.at) & open();

  // The remaining regions moved with no style to explain them. If the layout was edited, that edit is the reason.
  const unaccounted = open();
  if (unaccounted) {
    const moved = displacements(matching, geometry).filter(({ node }) => map.at(node) & unaccounted);
    if (mover) mover.mask |= maskOf(moved, ({ node }) => map.at(node)) & unaccounted;
    else drafts.push(...contentDrafts(moved, map));
    const grower = mover ?? drafts.find(({ moves }) => moves);
    for (const at of grower ? map.indexes(open()) : []) {
      const { x, y, width, height } = regions[at]!;
      const isNewStrip = shared && (x + width > shared.width || y + height > shared.height);
      const holder = smallestAround(matching.trees.after, inPage[at]!);
      if (isNewStrip || (mover && hasMoved(holder, matching))) grower!.mask |= 1n << BigInt(at);
    }
    // Beside snaps alone every region keeps its entry, or --accept-snaps would accept it unexplained.
    const hasEdit = drafts.some(({ certain, mask, probablyIntended }) => certain && mask && !probablyIntended);
    const unknown = map.indexes(open()).filter((at) => !(hasEdit && isSpeck(inPage[at]!, matching.trees.after)));
    drafts.push(...unknownDrafts(unknown, inPage, matching.trees.after));
  }

  const opaque = [...matching.trees.before, ...matching.trees.after].filter((node) => node.opaque && node.shown);
  // These could be noise: values that a script sets, and anything drawn where we cannot read the page, such as a
  // canvas.
  const suspects = [
    ...drafts.flatMap(({ certain, scripted, nodes }) => (!certain && scripted ? nodes : [])),
    ...[...following, ...opaque].filter((node) => map.at(node)),
  ];
  const explained =
    (!unaccounted && drafts.every(({ certain }) => certain) && suspects.length === 0 && map.allSpanned()) ||
    (drafts.some(({ certain, moves, mask }) => certain && moves && mask) &&
      drafts.every(({ certain, moves }) => certain || moves) &&
      suspects.every((node) => answersLayout(node, geometry)));

  const inImage = ({ box }: TreeNode): Box => ({
    x: Math.round((box.x - origin.x) * scale),
    y: Math.round((box.y - origin.y) * scale),
    width: Math.round(box.width * scale),
    height: Math.round(box.height * scale),
  });
  const causes = drafts
    .map((draft) => {
      const indexes = map.indexes(draft.mask);
      const changedArea = indexes.reduce((sum, at) => sum + area(regions[at]!), 0);
      return { draft, indexes, rank: [...draft.rank, changedArea, draft.nodes.length] };
    })
    .sort((a, b) => compareRanks(a.rank, b.rank))
    .map(({ draft, indexes }): Cause => ({
      kind: draft.kind,
      element: draft.nodes[0] ? describe(draft.nodes[0], draft.source?.file) : "the page",
      component: draft.nodes[0] && componentOf(draft.nodes[0], draft.source?.file),
      count: Math.max(1, draft.nodes.length),
      property: draft.property ?? null,
      before: draft.before ?? null,
      after: draft.after ?? null,
      beforeToken: draft.beforeToken ?? null,
      afterToken: draft.afterToken ?? null,
      source: draft.source ?? null,
      diff: excerptAt(draft.source ?? null, changes, draft.replaced),
      boxes: draft.nodes.slice(0, MOST_BOXES).map(inImage),
      regions: indexes,
      notes: draft.notes ?? [],
      probablyIntended: draft.probablyIntended ?? false,
    }));
  return { causes, explained };
}

const compareRanks = (a: number[], b: number[]) => a.map((value, at) => b[at]! - value).find(Boolean) ?? 0;

function hasMoved(node: TreeNode | undefined, { partner }: Matching): boolean {
  const paired = [...lineage(node)].find((one) => partner.has(one));
  const other = paired && partner.get(paired)!;
  return !!other && (shifted(paired.box, other.box) || resized(paired.box, other.box));
}

function maskOf<T>(items: readonly T[], maskOfItem: (item: T) => bigint): bigint {
  return items.reduce((mask, item) => mask | maskOfItem(item), 0n);
}

/** Returns undefined if no changed region shows the group, unless an edit gave the property another value. */
function styleDraft(group: Instance[], map: RegionMap, geometry: Geometry): Draft | undefined {
  let mask = 0n;
  const showing = group.filter(({ pair, longhands, moves, property, hasEffect, edited }) => {
    if (!hasEffect || (!edited && isOffStage(pair.after) && isOffStage(pair.before))) return false;
    const node = longhands[0]!.wrapper ?? pair.after;
    const paints = !moves || findWithin(node, draws) || property === "display";
    const own = (paints ? map.claim(node) : 0n) | (moves ? map.claimMoved(node) : 0n);
    mask |= own;
    return own;
  });
  const seen = showing.length > 0 ? showing : group.filter(({ altered, pair }) => altered && !isOffStage(pair.after));
  const [first] = seen;
  if (!first) return undefined;
  const drop = worstContrastDrop(seen, geometry);
  const probablyIntended = seen.every(({ snapped }) => snapped);
  const { property, values, tokens, source, replaced, edited, stateful } = first;
  return {
    kind: "style",
    nodes: [...new Set(seen.map(({ node }) => node))],
    mask,
    rank: [+edited, +(mask > 0n), +stateful, +!probablyIntended, +seen.some(({ sure, altered }) => sure || altered)],
    certain: seen.every((instance) => instance.edited && !instance.scripted),
    moves: seen.some(({ moves }) => moves),
    scripted: seen.some(({ scripted }) => scripted),
    property,
    ...values,
    beforeToken: tokens.before,
    afterToken: tokens.after,
    source,
    replaced,
    notes: [...first.notes, ...(drop ? [`contrast ${contrastChange(drop)}`] : [])],
    probablyIntended,
  };
}

function imageDrafts({ pairs }: Matching, map: RegionMap, changes: readonly FileChange[]): Draft[] {
  const showing = pairs.filter(({ after }) => after.shown && !isText(after) && map.at(after));
  return [...groupBy(showing, ({ before, after }) => editedImageOf(after, before, changes))].map(([file, own]) => {
    const moves = own.some(({ before, after }) => resized(before.box, after.box));
    return {
      kind: "style",
      nodes: own.map(({ after }) => after),
      mask: maskOf(own, ({ after }) => map.claim(after) | (moves ? map.claimMoved(after) : 0n)),
      rank: [1, 1, 0, 1, 1],
      moves,
      property: own[0].after.image || own[0].after.tag === "svg" ? "src" : "background-image",
      source: { file, line: 1 },
      notes: ["the image was edited"],
    };
  });
}

/** The cells of a column, or the rows of a list, fold into one line that quotes the first. */
function contentDrafts(changes: ContentChange[], map: RegionMap): Draft[] {
  const keyOf = ({ kind, node, source, note }: ContentChange) =>
    JSON.stringify([
      kind,
      note,
      source,
      node.tag,
      node.parent?.tag,
      (isText(node) ? node.parent! : node).attributes?.class,
    ]);
  const placed = changes
    .map((change) => ({ ...change, mask: map.claim(change.node) }))
    .map((change) =>
      change.kind === "unknown" ? change : { ...change, mask: change.mask | map.claimMoved(change.node) },
    )
    .filter(({ mask }) => mask);
  return [...groupBy(placed, keyOf).values()].map((group) => {
    const { kind, values, source, note } = group[0]!;
    return {
      kind,
      nodes: group.map(({ node }) => node),
      mask: maskOf(group, ({ mask }) => mask),
      rank: [+(source !== null), 1, 0, 1, +(kind !== "moved" && kind !== "unknown")],
      moves: kind === "added" || kind === "removed" || (kind === "moved" && !note),
      scripted: kind !== "moved",
      ...values,
      source,
      notes: note ? [note] : [],
    };
  });
}

/**
 * Whether a region may be only the smoothing of a curve. Chromium paints in tiles, and an edit that resizes a layer moves
 * their seams. A curve that a seam cuts is then smoothed a little differently, even far from the edit.
 */
function isSpeck(region: Box, tree: TreeNode[]): boolean {
  return Math.max(region.width, region.height) <= LARGEST_SPECK && !smallestAround(tree, region)?.opaque;
}

function unknownDrafts(indexes: number[], regions: Box[], tree: TreeNode[]): Draft[] {
  const byElement = groupBy(indexes, (at) => smallestAround(tree, regions[at]!) ?? null);
  return [...byElement].map(([node, own]) => ({
    kind: "unknown",
    nodes: node ? [node] : [],
    mask: maskOf(own, (at) => 1n << BigInt(at)),
    rank: [0, 0, 0, 0, 0],
    moves: true,
  }));
}
