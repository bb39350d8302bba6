// A story is named as a page by the address that Storybook shows for it.

export const pathOfStory = (id: string) => `/?path=/story/${id}`;

/** Undefined for any other page. The address of a story's own frame counts too. */
export function storyOf(path: string): string | undefined {
  const { pathname, searchParams } = new URL(path, "http://localhost");
  if (pathname === "/iframe.html") return searchParams.get("id") ?? undefined;
  return pathname === "/" ? /^\/story\/(.+)/.exec(searchParams.get("path") ?? "")?.[1] : undefined;
}
