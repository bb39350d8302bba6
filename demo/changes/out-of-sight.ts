// Edits that /dashboard/1 does not show at rest, so that a run has to find them.
import { type Change, replaceIn } from "./change.js";

/** Two clicks away, behind a menu whose first item deletes the dashboard. */
export const dialogChange: Change = replaceIn("src/dashboard/DuplicateDialog.styled.tsx", "0 0 16px", "0 0 28px");

export const collectionChange: Change = replaceIn("src/collection/CollectionPage.styled.tsx", "12px 0", "18px 0");
