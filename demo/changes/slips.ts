import { type Change, replaceIn } from "./change.js";

export type Shot = `${"light" | "dark"}-${"desktop" | "narrow" | `${number}x${number}`}`;

/** One mistake, to be applied on top of the faithful migration. */
export interface Slip {
  name: string;
  change: Change;
  expected: {
    /** The shots of /dashboard/1 that differ. No other does. */
    shots: Shot[];
    /** For any but "default", the page at rest is unchanged. */
    state: "default" | "hover" | "focus" | "active" | "disabled" | "touch";
    /** As an author would write it, so perhaps a shorthand. */
    property: string;
    /** The file to blame. For a deleted declaration, that is where it stood before the migration. */
    file: string;
  };
}

const ALL: Shot[] = ["light-desktop", "light-narrow", "dark-desktop", "dark-narrow"];
const only = (part: string) => ALL.filter((shot) => shot.includes(part));

type Edit = [from: string, to: string];
type Entry = [name: string, property: string, edit: Edit, expected?: Partial<Slip["expected"]>];

function slipsIn(file: string, entries: Entry[]): Slip[] {
  return entries.map(([name, property, edit, expected]) => ({
    name,
    change: replaceIn(file, ...edit),
    expected: { shots: ALL, state: "default", property, file, ...expected },
  }));
}

const cssModuleSlips = [
  ...slipsIn("src/dashboard/CardTitle.module.css", [
    ["hardCodedTitleColor", "color", ["  white-space", "  color: #303d46;\n  white-space"], { shots: only("dark") }],
    ["titleLetterSpacing", "letter-spacing", ["  white-space", "  letter-spacing: 0.2px;\n  white-space"]],
  ]),
  ...slipsIn("src/dashboard/DashCard.module.css", [
    ["cardBorderToken", "border-color", ["--mb-color-border", "--mb-color-border-strong"]],
    ["hardCodedCardBorder", "border-color", ["var(--mb-color-border)", "#e4e8eb"], { shots: only("dark") }],
    ["cardRadius", "border-radius", ["radius-md", "radius-sm"]],
    [
      "lostCardShadow",
      "box-shadow",
      ["  box-shadow: 0 1px 3px var(--mb-color-shadow);\n", ""],
      { file: "src/dashboard/DashCard.styled.tsx" },
    ],
  ]),
  ...slipsIn("src/dashboard/FilterBar.module.css", [
    ["pillBorderWidth", "border-width", ["border: 1px", "border: 2px"]],
    ["pillBorderFromDarkTheme", "border-color", ["var(--mb-color-border-strong)", "#3f4d56"], { shots: only("light") }],
    ["squareFilterDot", "border-radius", ["border-radius: 50%", "border-radius: 1px"]],
    [
      "lostHoverColor",
      "color",
      [".pill:hover {\n  color: var(--mb-color-text-brand);\n}\n\n", ""],
      { state: "hover", file: "src/dashboard/FilterBar.styled.tsx" },
    ],
    [
      "lostFocusRing",
      "box-shadow",
      ["  box-shadow: 0 0 0 2px var(--mb-color-focus);\n", ""],
      { state: "focus", file: "src/dashboard/FilterBar.styled.tsx" },
    ],
  ]),
  ...slipsIn("src/ui/IconButton.module.css", [
    [
      "hardCodedHoverBackground",
      "background-color",
      ["var(--mb-color-background-hover)", "#e9f3fc"],
      { state: "hover", shots: only("dark") },
    ],
    ["focusRingToken", "outline-color", ["--mb-color-focus", "--mb-color-brand"], { state: "focus" }],
  ]),
  ...slipsIn("src/visualizations/Trend.module.css", [
    ["trendBadgeRadius", "border-radius", ["radius-sm", "radius-xl"]],
  ]),
  ...slipsIn("src/visualizations/Goals.module.css", [
    [
      "belowFoldLostTrackRadius",
      "border-radius",
      ["  border-radius: var(--mantine-radius-xs);\n", ""],
      { file: "src/visualizations/Goals.styled.tsx" },
    ],
  ]),
  ...slipsIn("src/ui/EntityHeader.module.css", [
    ["pageTitleSize", "font-size", ["font-size: 21px", "font-size: 20px"]],
  ]),
];

const stylePropSlips = [
  ...slipsIn("src/dashboard/CardTitle.tsx", [
    ["titleColorToken", "color", ['c="text-primary"', 'c="text-secondary"']],
    ["titleWeight", "font-weight", ["fw={700}", "fw={900}"]],
  ]),
  ...slipsIn("src/dashboard/DashCard.tsx", [
    ["whiteCardBackground", "background-color", ['bg="background-primary"', 'bg="white"'], { shots: only("dark") }],
    ["narrowCardPadding", "padding", ['base: "md"', "base: 14"], { shots: only("narrow") }],
    ["desktopCardPadding", "padding", ['md: "lg"', "md: 23"], { shots: only("desktop") }],
  ]),
  ...slipsIn("src/dashboard/FilterBar.tsx", [
    ["filterGap", "gap", ['wrap="wrap" gap="sm"', 'wrap="wrap" gap={9}']],
    ["filterBarPadding", "padding", ['py="md"', "py={18}"]],
    ["filterDotColor", "background-color", ['bg="brand"', 'bg="accent2"']],
    ["lostFilterValueWeight", "font-weight", [" fw={700}", ""], { file: "src/dashboard/FilterBar.styled.tsx" }],
  ]),
  ...slipsIn("src/visualizations/Trend.tsx", [
    ["faintComparisonToken", "color", ['c="text-secondary"', 'c="text-tertiary"']],
    ["comparisonFontSize", "font-size", ['fz="sm"', 'fz="xs"']],
    ["badgePadding", "padding", ['px="sm"', "px={7}"]],
  ]),
  ...slipsIn("src/visualizations/Goals.tsx", [
    ["belowFoldFillToken", "background-color", ['bg="accent1"', 'bg="success"']],
    ["belowFoldBarHeight", "height", ["h={10}", "h={8}"]],
    // The longest label no longer fits: a new overflow.
    ["narrowGoalLabelWidth", "width", ["base: 190", "base: 140"], { shots: only("narrow") }],
  ]),
];

const emotionSlips = [
  ...slipsIn("src/visualizations/DataTable.styled.tsx", [
    ["cellPaddingTokenSnap", "padding-top", ["padding-top: 10px", "padding-top: var(--mantine-spacing-sm)"]],
    ["hardCodedRowBorder", "border-top-color", ["var(--mb-color-border)", "#e4e8eb"], { shots: only("dark") }],
    ["tagRadius", "border-radius", ["border-radius: 4px", "border-radius: 6px"]],
    ["lostHeaderCase", "text-transform", ["  text-transform: uppercase;\n", ""]],
  ]),
  ...slipsIn("src/dashboard/Dashboard.styled.tsx", [
    ["narrowGridGap", "row-gap", ["row-gap: 12px", "row-gap: 13px"], { shots: only("narrow") }],
    ["belowFoldFooterToken", "color", ["--mb-color-text-tertiary", "--mb-color-text-secondary"]],
    ["lostLinkUnderline", "text-decoration-line", ["    text-decoration-line: underline;\n", ""], { state: "hover" }],
  ]),
  ...slipsIn("src/nav/AppBar.styled.tsx", [["avatarWeight", "font-weight", ["font-weight: 700", "font-weight: 400"]]]),
  ...slipsIn("src/ui/PrimaryButton.styled.tsx", [
    ["buttonTextToken", "color", ["--mb-color-text-white", "--mb-color-background-primary"], { shots: only("dark") }],
  ]),
];

const before = (anchor: string, text: string): Edit => [anchor, text + anchor];
const atWidth = (width: number): Shot[] => [`light-${width}x900`, `dark-${width}x900`];

/** No pixel of the default shots shows these. */
const hiddenSlips = [
  ...slipsIn("src/dashboard/FilterBar.module.css", [
    ["pillCursor", "cursor", before("  border-radius: var", "  cursor: default;\n")],
    ["pillTransition", "transition", before("  border-radius: var", "  transition: color 1s;\n")],
    ["deadPill", "pointer-events", before("  border-radius: var", "  pointer-events: none;\n")],
    [
      "pressedPill",
      "opacity",
      before(".dot", ".pill:active {\n  opacity: 0.5;\n}\n\n"),
      { state: "active", shots: only("desktop") },
    ],
    [
      "disabledPill",
      "opacity",
      before(".dot", ".pill:disabled {\n  opacity: 0.5;\n}\n\n"),
      { state: "disabled", shots: only("desktop") },
    ],
    ...(
      [
        ["widePill", "(min-width: 1920px)", { shots: atWidth(1920) }],
        ["phonePill", "(max-width: 639px)", { shots: atWidth(639) }],
        ["touchPill", "(pointer: coarse)", { state: "touch", shots: only("desktop") }],
      ] satisfies [string, string, Partial<Slip["expected"]>][]
    ).map(([name, query, expected]): Entry => [
      name,
      "border-radius",
      before(".dot", `@media ${query} {\n  .pill {\n    border-radius: 0;\n  }\n}\n\n`),
      expected,
    ]),
  ]),
  ...slipsIn("src/dashboard/CardTitle.module.css", [
    [
      "lostTitleEllipsis",
      "text-overflow",
      ["  text-overflow: ellipsis;\n", ""],
      { file: "src/dashboard/CardTitle.styled.tsx" },
    ],
  ]),
];

export const slips: Slip[] = [...cssModuleSlips, ...stylePropSlips, ...emotionSlips, ...hiddenSlips];

export function slipNamed(name: string): Slip {
  const slip = slips.find((known) => known.name === name);
  if (!slip) throw new Error(`There is no slip named ${name}.`);
  return slip;
}

/** A text colour fixed at its light value, so only the two dark shots change. */
export const hardCodedTitleColor = slipNamed("hardCodedTitleColor");
