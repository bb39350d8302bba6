/** Whether a path with forward slashes names something inside the folder that it is joined to, on any platform. */
export function isInnerPath(path: string): boolean {
  return !/[\\\0]|^[a-z]:/i.test(path) && path.split("/").every((part) => !["", ".", ".."].includes(part));
}
