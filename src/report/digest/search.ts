// What a search for pages chose, and what it did not find.
import { groupAlike } from "../../common/grouping.js";
import { counted, listed } from "../../common/text.js";
import type { Report } from "../../model/report.js";
import type { Remark } from "./remarks.js";

export interface Choice extends Remark {
  /** Code to paste into a config file. */
  scenario: string | undefined;
}

export function choicesOf({ search }: Report): Choice[] {
  return (search?.chosen ?? []).map(({ page, state, shows, foundBy, scenario }) => ({
    place: state ? `${page} (${state})` : page,
    text: `Shows ${listed(shows, 6)}${foundBy === "index" ? ", as an earlier run found" : ""}.${scenario ? " To keep this state, add it to `pages` in the config:" : ""}`,
    scenario,
  }));
}

export function notFoundOf({ search }: Report): Remark[] {
  if (!search || search.notFound.length === 0) return [];
  const { notFound, looks, ms, limit, failed, stopped } = search;
  const missing = groupAlike(notFound, ({ file, renderedBy }) => [file, renderedBy]).map((group) => {
    const { file, renderedBy } = group[0];
    const users = renderedBy.length > 0 ? `used by ${listed(renderedBy, 5)}` : "no other component imports it";
    return {
      place: file,
      text: `${listed(
        group.map(({ name }) => name),
        6,
      )}: ${users}.`,
    };
  });
  const ending = {
    time: "and ran out of time: raise --find-time",
    pages: "and has its most pages: raise --find-pages",
  };
  const posts = stopped.filter((request) => request.startsWith("POST "));
  const sentences = [
    `The search took ${counted(looks, "look")} in ${Math.round(ms / 1000)} s, ${limit ? ending[limit] : "and had nothing left to try"}.`,
    failed.length > 0 && `These pages failed: ${listed(failed)}.`,
    posts.length > 0 &&
      `It stopped ${listed(posts)}. If one of those only reads, list its path under \`queries\` in the config.`,
  ];
  return [...missing, { place: "", text: sentences.filter(Boolean).join(" ") }];
}
