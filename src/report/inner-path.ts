/** Whether a path with forward slashes names something inside the folder that it is joined to, on any platform. */
export function isInnerPath(path: string): boolean {
  return !/[\\\0]|^[a-z]:/i.test(path) && path.split("/").every((part) => !["", ".", ".."].includes(part));
}

/** "a/b/c.png" gives "a" and "a/b". */
export function foldersOf(path: string): string[] {
  const parts = path.split("/");
  return parts.slice(1).map((_, index) => parts.slice(0, index + 1).join("/"));
}
