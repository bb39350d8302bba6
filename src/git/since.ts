import { printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";

const DAY = 86_400;
const SECONDS: Record<string, number> = {
  second: 1,
  minute: 60,
  hour: 3600,
  day: DAY,
  week: 7 * DAY,
  month: 30 * DAY,
  year: 365 * DAY,
};
const RELATIVE = /^(\d+)[ .]*([a-z]+?)s?(?:[ .]+ago)?$/;
const ABSOLUTE = /^(\d{4}-\d\d-\d\d)(?:[t ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(z|[+-]\d\d:?\d\d)?)?$/;

/**
 * Parses a time into seconds since 1970. Git's own parser accepts any text, and reads "24 huors ago" as a day of the
 * month.
 */
export function parseSince(text: string): number {
  const now = Date.now() / 1000;
  const words = text.trim().toLowerCase();
  const time = relativeTime(words === "yesterday" ? "1 day ago" : words, now) ?? absoluteTime(words);
  if (time === undefined || time > now) {
    throw new UserError(
      `--since "${printable(text)}" is ${time === undefined ? "not a time that can be read safely" : "in the future"}.`,
      'Write it like "24 hours ago", "3 days ago", "yesterday", "2025-01-31" or "2025-01-31T18:00Z".',
    );
  }
  return Math.max(0, Math.floor(time));
}

function relativeTime(words: string, now: number): number | undefined {
  const [, count, unit = ""] = RELATIVE.exec(words) ?? [];
  return Object.hasOwn(SECONDS, unit) ? now - Number(count) * SECONDS[unit]! : undefined;
}

function absoluteTime(words: string): number | undefined {
  const [, day, clock = "00:00", zone = ""] = ABSOLUTE.exec(words) ?? [];
  const time = Date.parse(`${day}T${clock}${zone.toUpperCase()}`);
  // Date rolls 31 February over into March.
  return day && !Number.isNaN(time) && new Date(day).toISOString().startsWith(day) ? time / 1000 : undefined;
}
