// A record of the elements and styles behind one shot. It is plain JSON, because the page is gone when the sides are
// compared.
import { z } from "zod";

export const OBSERVATION_VERSION = 1;

const index = z.number().int().nonnegative();

const nodeSchema = z.object({
  /** Nodes are in document order, so this is smaller than the node's own index. The root has -1. */
  parent: z.number().int(),
  /** An element's name, "#text", or a pseudo-element such as "::before". */
  tag: z.string(),
  /** CSS pixels from the viewport's corner. A pseudo-element has the box of its host. */
  box: z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() }),
  /** Index into `styles`. A text has the style of its parent. */
  style: index,
  text: z.string().optional(),
  attributes: z.record(z.string(), z.string()).optional(),
  /**
   * A digest of what the node draws apart from its styles: an image's address, a shape, a field's content, a scroll
   * offset.
   */
  content: z.number().optional(),
  /** The file name of an image, without its folder and query. */
  image: z.string().optional(),
  /** The pseudo-classes that match and that cannot be derived from attributes. */
  states: z.array(z.string()).optional(),
  /** How far the content reaches beyond a box that clips or scrolls. */
  spill: z.object({ x: z.number(), y: z.number() }).optional(),
  /** Its pixels can change while the DOM stays the same: a canvas, a frame, a running animation. */
  opaque: z.literal(true).optional(),
  /** Indexes into `sites`: the JSX that made this element, innermost first. */
  sites: z.array(index).optional(),
  /** Indexes into `sites`: every JSX element whose first DOM element is this one. */
  mounts: z.array(index).optional(),
  /** The classes of everything inside an element with `display: none`, whose nodes are not recorded. */
  hiddenClasses: z.array(z.string()).optional(),
  /** Its shadow tree is not read. */
  hasShadow: z.literal(true).optional(),
});

const siteSchema = z.object({
  /** Null where the framework does not tell, as React 19 does not. */
  file: z.string().nullable(),
  line: z.number(),
  props: z.array(z.string()),
  /** The component whose code contains this JSX. */
  owner: z.string().optional(),
  /** Whether it makes that component's outermost element. */
  isRoot: z.literal(true).optional(),
  /** The name of the styled component that it uses. */
  styled: z.string().optional(),
});

export const snapshotSchema = z.object({
  version: z.literal(OBSERVATION_VERSION),
  nodes: z.array(nodeSchema).refine((nodes) => nodes.every((node, at) => node.parent < at), "not in document order"),
  /** Computed values, without those that are initial or have no effect. */
  styles: z.array(z.record(z.string(), z.string())),
  sites: z.array(siteSchema),
  /** Files whose JSX is on show. Null when the page does not tell, as in a production build. */
  mountedFiles: z.array(z.string()).nullable(),
  /** The `@media` and `@supports` conditions that hold. */
  conditions: z.array(z.string()),
  /** Whether the styles include cursors, pointer events, transitions and animations. Those of older runs do not. */
  hasBehaviours: z.literal(true).optional(),
  /** For the document of a frame: the element that holds it, and that element's box in the page. */
  frame: z.object({ selector: z.string(), box: nodeSchema.shape.box }).optional(),
  /** Content hashes, in cascade order. */
  sheets: z.array(z.string().regex(/^[0-9a-f]+$/)),
});

const declarationSchema = z.object({
  property: z.string(),
  value: z.string(),
  important: z.literal(true).optional(),
  file: z.string().optional(),
  line: z.number().optional(),
});

const ruleSchema = z.object({
  selectors: z.array(z.string()),
  conditions: z.array(z.string()).optional(),
  layer: z.string().optional(),
  /** Set if the sheet was generated from an element's props, as for Mantine's responsive style props. */
  fromProps: z.literal(true).optional(),
  declarations: z.array(declarationSchema),
});

export const sheetSchema = z.object({
  layers: z.array(z.string()),
  rules: z.array(ruleSchema),
  /** The steps of each animation, by its name. */
  keyframes: z.record(z.string(), z.string()).optional(),
});

export type ObservedNode = z.infer<typeof nodeSchema>;
export type Site = z.infer<typeof siteSchema>;
export type Snapshot = z.infer<typeof snapshotSchema>;
export type Style = Snapshot["styles"][number];
export type Declaration = z.infer<typeof declarationSchema>;
export type Rule = z.infer<typeof ruleSchema>;
export type Sheet = z.infer<typeof sheetSchema>;
export type Observation = Omit<Snapshot, "sheets"> & { sheets: Sheet[] };
