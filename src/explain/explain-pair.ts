// Says why two shots differ. It is pure: all it knows of the pages is in their observations.
import { groupBy } from "../common/grouping.js";
import type { FileChange } from "../model/file-change.js";
import type { Box, Cause } from "../model/report.js";
import { onSides } from "../model/sides.js";
import { area } from "./boxes.js";
import { answersLayout } from "./causes/consequences.js";
import { type ContentChange, contentChanges, displacements } from "./causes/content-changes.js";
import { draws } from "./causes/evidence.js";
import type { Geometry } from "./causes/geometry.js";
import { mapRegions, type RegionMap } from "./causes/region-map.js";
import { analyse, type Instance } from "./causes/style-changes.js";
import { smallestAround } from "./element-at.js";
import { contrastChange, worstContrastDrop } from "./findings/contrast.js";
import type { Observation } from "./observation.js";
import { describe, findWithin, isText, type TreeNode } from "./tree.js";

export interface ShotPair {
  before: Observation;
  after: Observation;
  /** Clusters of changed pixels, in image pixels. */
  regions: readonly Box[];
  /** Where the image's top left lies in the viewport, in CSS pixels. */
  origin: { x: number; y: number };
  /** Image pixels to a CSS pixel. */
  scale: number;
  state: string;
  changes: readonly FileChange[];
}

export interface Explanation {
  /** Most significant first. */
  causes: Cause[];
  /** True only when edited style declarations and their consequences account for every region. */
  explained: boolean;
}

/** A cause before it is put in image pixels. */
interface Draft extends Partial<Omit<Cause, "boxes" | "regions" | "count">> {
  kind: Cause["kind"];
  nodes: TreeNode[];
  mask: bigint;
  /** Compared item by item, the higher first. */
  rank: number[];
  /** An edited declaration, whose value is the same on every load. */
  certain?: boolean;
  /** Whether it is a matter of layout, and so could cause or follow from another move. */
  moves?: boolean;
  /** Whether a script, rather than a stylesheet, brought it about. */
  scripted?: boolean;
}

const MOST_BOXES = 50;

export function explainPair({ before, after, regions, origin, scale, state, changes }: ShotPair): Explanation {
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

  const styles = groups.flatMap((group) => styleDraft(group, map, geometry) ?? []);
  const content = contentChanges(
    matching,
    geometry,
    onSides((side) => ({ side, changes, observation: sides[side] })),
  );
  const follows = (change: ContentChange) => change.follows && styles.length > 0;
  const drafts = [
    ...styles,
    ...contentDrafts(
      content.filter((change) => !follows(change)),
      map,
    ),
  ];

  const following = [...followers.map(({ pair }) => pair.after), ...content.filter(follows).map(({ node }) => node)];
  const followed = maskOf(following, map.at);
  const leader = styles.find(({ certain }) => certain) ?? styles[0];
  if (leader) leader.mask |= followed & ~maskOf(drafts, ({ mask }) => mask);

  const open = () => ((1n << BigInt(regions.length)) - 1n) & ~maskOf(drafts, ({ mask }) => mask);
  const unaccounted = open();
  if (unaccounted) {
    const moved = displacements(matching, geometry).filter(({ node }) => map.at(node) & unaccounted);
    drafts.push(...contentDrafts(moved, map));
    drafts.push(...unknownDrafts(map.indexes(open()), inPage, matching.trees.after));
  }

  const opaque = [...matching.trees.before, ...matching.trees.after].filter((node) => node.opaque && node.shown);
  // What could be noise: whatever a script sets, and whatever is drawn where the page cannot be read.
  const suspects = [
    ...drafts.flatMap(({ certain, scripted, nodes }) => (!certain && scripted ? nodes : [])),
    ...[...following, ...opaque].filter((node) => map.at(node)),
  ];
  const explained =
    (drafts.every(({ certain }) => certain) && suspects.length === 0 && map.allSpanned()) ||
    (drafts.some(({ certain, moves }) => certain && moves) &&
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
    .sort((a, b) => a.rank.map((value, at) => b.rank[at]! - value).find(Boolean) ?? 0)
    .map(({ draft, indexes }): Cause => ({
      kind: draft.kind,
      element: draft.nodes[0] ? describe(draft.nodes[0]) : "the page",
      count: Math.max(1, draft.nodes.length),
      property: draft.property ?? null,
      before: draft.before ?? null,
      after: draft.after ?? null,
      beforeToken: draft.beforeToken ?? null,
      afterToken: draft.afterToken ?? null,
      source: draft.source ?? null,
      boxes: draft.nodes.slice(0, MOST_BOXES).map(inImage),
      regions: indexes,
      notes: draft.notes ?? [],
      probablyIntended: draft.probablyIntended ?? false,
    }));
  return { causes, explained };
}

function maskOf<T>(items: readonly T[], maskOfItem: (item: T) => bigint): bigint {
  return items.reduce((mask, item) => mask | maskOfItem(item), 0n);
}

/** Undefined when no region shows any of it. */
function styleDraft(group: Instance[], map: RegionMap, geometry: Geometry): Draft | undefined {
  let mask = 0n;
  const seen = group.filter(({ pair, longhands, moves, property }) => {
    const node = longhands[0]!.wrapper ?? pair.after;
    const paints = !moves || findWithin(node, draws) || property === "display";
    const own = (paints ? map.claim(node) : 0n) | (moves ? map.claimMoved(node) : 0n);
    mask |= own;
    return own;
  });
  const [first] = seen;
  if (!first) return undefined;
  const drop = worstContrastDrop(seen, geometry);
  const probablyIntended = seen.every(({ snapped }) => snapped);
  const { property, values, tokens, source, edited, stateful } = first;
  return {
    kind: "style",
    nodes: [...new Set(seen.map(({ node }) => node))],
    mask,
    rank: [+edited, +stateful, +seen.some(({ sure }) => sure), +!probablyIntended],
    certain: seen.every((instance) => instance.edited && !instance.scripted),
    moves: seen.some(({ moves }) => moves),
    scripted: seen.some(({ scripted }) => scripted),
    property,
    ...values,
    beforeToken: tokens.before,
    afterToken: tokens.after,
    source,
    notes: [...first.notes, ...(drop ? [`contrast ${contrastChange(drop)}`] : [])],
    probablyIntended,
  };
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
      rank: [+(source !== null), 0, +(kind !== "moved" && kind !== "unknown"), 1],
      moves: kind === "added" || kind === "removed" || (kind === "moved" && !note),
      scripted: kind !== "moved",
      ...values,
      source,
      notes: note ? [note] : [],
    };
  });
}

function unknownDrafts(indexes: number[], regions: Box[], tree: TreeNode[]): Draft[] {
  const byElement = groupBy(indexes, (at) => smallestAround(tree, regions[at]!) ?? null);
  return [...byElement].map(([node, own]) => ({
    kind: "unknown",
    nodes: node ? [node] : [],
    mask: maskOf(own, (at) => 1n << BigInt(at)),
    rank: [0, 0, 0, 0],
    moves: true,
  }));
}
