// A story's page path is the address that Storybook shows for it.

export const pathOfStory = (id: string) => `/?path=/story/${id}`;

/**
 * The id of the story that a path names, or undefined for any other page. The address of the story's iframe works too.
 */
export function storyOf(path: string): string | undefined {
  const { pathname, searchParams } = new URL(path, "http://localhost");
  if (pathname === "/iframe.html") return searchParams.get("id") ?? undefined;
  return pathname === "/" ? /^\/story\/(.+)/.exec(searchParams.get("path") ?? "")?.[1] : undefined;
}
