// The shape of report.json. Every other output is rendered from it, and stored runs are validated against it.
import { z } from "zod";

export const FORMAT_VERSION = 1;

const boxSchema = z
  .object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() })
  .describe("A rectangle in image pixels.");

const sizeSchema = z.object({ width: z.number(), height: z.number() });

const sourceSchema = z.object({
  file: z.string().describe("Relative to the repository root."),
  line: z.number().int(),
  side: z.literal("before").optional().describe("Set when the declaration was deleted: this is where it stood."),
});

const causeSchema = z.object({
  kind: z.enum(["style", "added", "removed", "moved", "text", "unknown"]),
  element: z.string().describe('Such as: h3 "Revenue" in DashCard.'),
  component: z.string().optional().describe("The component that makes the element, where the page tells."),
  count: z.number().int().describe("How many elements share this cause."),
  property: z.string().nullable(),
  before: z.string().nullable(),
  after: z.string().nullable(),
  beforeToken: z.string().nullable(),
  afterToken: z.string().nullable(),
  source: sourceSchema.nullable().describe("Null when it cannot be told."),
  diff: z
    .array(z.object({ sign: z.enum(["+", "-", " "]), line: z.number().int(), code: z.string() }))
    .optional()
    .describe("A few lines of the change around the source. A removed line has its old number."),
  boxes: z.array(boxSchema).describe("Where the elements are."),
  regions: z.array(z.number().int()).describe("Indexes of the comparison's regions that this cause accounts for."),
  notes: z.array(z.string()).describe('Short remarks, such as "ignores the theme".'),
  probablyIntended: z.boolean().describe("True for a length that snapped onto a design token."),
});

const unstableElementSchema = z.object({
  element: z.string(),
  mask: z.string().describe("A selector to pass to --mask."),
  box: boxSchema,
});

const imagePath = z.string().nullable().describe("Relative to the run's folder. Null when there is no such image.");

const comparisonSchema = z.object({
  page: z.string(),
  theme: z.enum(["light", "dark"]),
  viewport: z.string(),
  state: z.string().describe('"default", "hover", "focus" or the name of a scenario.'),
  status: z.enum(["same", "changed", "unstable", "new", "error"]),
  changedPixels: z.number().int(),
  before: imagePath,
  after: imagePath,
  diff: imagePath,
  beforeSize: sizeSchema.nullable(),
  afterSize: sizeSchema.nullable(),
  layoutHeight: z.number().nullable().describe("The viewport height, in CSS pixels, at which the page was laid out."),
  regions: z.array(boxSchema),
  causes: z.array(causeSchema).describe("Most significant first."),
  unstable: z.array(unstableElementSchema).describe("Elements that vary on identical code."),
  message: z.string().nullable().describe("Why the shot failed, or which side lacks the page."),
  notes: z.array(z.string()).describe("What the images do not show, such as content clipped in a scroller."),
});

const findingSchema = z.object({
  rule: z.string(),
  message: z.string(),
  file: z.string().nullable(),
  line: z.number().int().nullable(),
  advice: z.boolean().describe("True for mere advice, which never fails a run."),
  page: z.string().optional().describe("Set for a finding on a rendered page."),
  suggestion: z.string().optional().describe("The token to use instead."),
  was: sourceSchema
    .omit({ side: true })
    .optional()
    .describe("The declaration that was dropped, or that no longer applies."),
});

const partSchema = z.object({
  kind: z.enum(["declaration", "component", "asset", "code"]),
  file: z.string(),
  line: z.number().int().nullable(),
  side: z.literal("before").optional().describe("Set for what was deleted: this is where it stood."),
  text: z.string().describe('Such as "color: red", or the name of a component.'),
  status: z
    .enum(["seen", "overridden", "unseen", "unknown"])
    .describe('"overridden": it matches an element in a shot, and loses in the cascade. "unknown": it cannot be told.'),
  reason: z.string().optional().describe("Why it was not seen."),
});

const searchSchema = z.object({
  looks: z.number().int().describe("How many pages and states were looked at."),
  ms: z.number().describe("How long that took."),
  chosen: z.array(
    z.object({
      page: z.string(),
      state: z.string().optional().describe("Set for what lies behind a click."),
      scenario: z.string().optional().describe("That state, as an entry for `pages` in a config file."),
      shows: z.array(z.string()).describe("The changed components and classes for which it was chosen."),
      foundBy: z.enum(["look", "index"]),
    }),
  ),
  notFound: z.array(z.object({ name: z.string(), file: z.string(), renderedBy: z.array(z.string()) })),
  limit: z.enum(["time", "pages"]).optional().describe("The budget that ended the search, if one did."),
  failed: z.array(z.string()).describe("The pages that could not be looked at."),
  stopped: z.array(z.string()).describe("The requests that were stopped because they could write."),
});

const viewportSchema = z.object({ name: z.string(), width: z.number(), height: z.number(), scale: z.number() });

const runSchema = z.object({
  toolVersion: z.string(),
  startedAt: z.string(),
  durationMs: z.number(),
  url: z.string(),
  browser: z.object({ name: z.string(), version: z.string(), platform: z.string() }).nullable(),
  before: z.object({
    kind: z.enum(["git", "url", "baseline"]),
    label: z.string().describe('Such as "HEAD", "merge base with main", a URL or the name of a folder.'),
    commit: z.string().nullable(),
  }),
  after: z.object({ commit: z.string().nullable(), branch: z.string().nullable(), uncommitted: z.boolean() }),
  themes: z.array(comparisonSchema.shape.theme),
  viewports: z.array(viewportSchema),
  pages: z.array(z.string()).describe("Every page of the run, those of other shards included."),
  shard: z.object({ index: z.number().int(), total: z.number().int() }).nullable(),
  clock: z.string().describe("The time at which the clock of every page started."),
  codeDiffers: z
    .boolean()
    .nullable()
    .describe("Whether any page received other code on the two sides. Null: not asked."),
  phases: z.array(z.object({ name: z.string(), ms: z.number() })),
});

export const reportSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  status: z
    .enum([...comparisonSchema.shape.status.options, "empty"])
    .describe('The worst status of any comparison; "error" if there are errors; "empty" if --allow-empty applied.'),
  run: runSchema,
  comparisons: z.array(comparisonSchema),
  findings: z.array(findingSchema),
  changedFiles: z.array(
    z.object({
      path: z.string(),
      rendered: z.boolean().nullable().describe("Null when it cannot be known."),
      read: z
        .literal(true)
        .optional()
        .describe("Set if the ledger could read all the Emotion code that it lost, and what took its place."),
    }),
  ),
  account: z.array(partSchema).optional().describe("Each part of the change, and whether a shot showed it."),
  search: searchSchema.optional().describe("Set if the run looked for its pages or states."),
  warnings: z.array(z.string()),
  errors: z.array(z.string()).describe("Failures of the run as a whole."),
});

export type Report = z.infer<typeof reportSchema>;
export type RunFacts = Report["run"];
export type ChangedFile = Report["changedFiles"][number];
export type AccountEntry = z.infer<typeof partSchema>;
export type SearchReport = z.infer<typeof searchSchema>;
export type Comparison = z.infer<typeof comparisonSchema>;
export type Status = Comparison["status"];
export type Theme = Comparison["theme"];
export type Viewport = z.infer<typeof viewportSchema>;
export type Cause = z.infer<typeof causeSchema>;
export type Source = z.infer<typeof sourceSchema>;
export type Finding = z.infer<typeof findingSchema>;
export type UnstableElement = z.infer<typeof unstableElementSchema>;
export type Box = z.infer<typeof boxSchema>;
export type Size = z.infer<typeof sizeSchema>;
