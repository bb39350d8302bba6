// Input beyond these limits is refused before anything starts. docs/cli.md lists them.
export const MAX_PAGES = 2_000;
export const MAX_PAGE_LENGTH = 32_000;
export const MAX_VIEWPORTS = 20;
export const MAX_SCALE = 4;
/** Chromium's surfaces end at 16,384 pixels a side. */
export const MAX_IMAGE_SIDE = 16_000;
export const MAX_SHARDS = 1_000;
export const MAX_TIMEOUT_MS = 60 * 60_000;
export const MAX_FILE_MB = 2;
/** The report is built as one string, and V8's strings end at about 512 MB. */
export const MAX_REPORT_MB = 400;

export const BYTES_PER_MB = 1_000_000;
