/** A page that may show the change. */
export interface Candidate {
  path: string;
  /** The components or kinds of content that it is known to have, to be matched with the names of files. */
  names?: string[];
  /** The source file of a story. Such a page is visited only if the file's imports reach the change. */
  file?: string;
}

/** The `index`-th visible match of a Playwright selector. It names no class, so it holds on both sides. */
export interface Click {
  selector: string;
  index: number;
  /** A description for people. */
  label: string;
}

/** A page, at one of the run's viewports, after some clicks. */
export interface Spot {
  path: string;
  viewport: string;
  clicks: Click[];
}

export const keyOfSpot = ({ path, viewport, clicks }: Spot) =>
  JSON.stringify([path, viewport, ...clicks.map(({ selector, index }) => [selector, index])]);
