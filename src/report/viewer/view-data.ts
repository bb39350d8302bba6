// What the page tells the viewer's script. All text is in the markup instead, where it is escaped once.
import type { Box, Cause, Size, Status } from "../../model/report.js";
import type { ImageField } from "../output-names.js";

export interface ImageRef extends Size {
  /** Of the element that holds the image. */
  id: string;
}

export interface ShotData {
  anchor: string;
  status: Status;
  scale: number;
  images: Record<ImageField, ImageRef | undefined>;
  regions: Box[];
  causes: Pick<Cause, "boxes" | "regions">[];
  unstable: Box[];
}
