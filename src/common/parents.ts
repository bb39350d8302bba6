/** "a/b/c" gives "a" and "a/b". */
export function parentsOf(path: string): string[] {
  return Array.from(path.matchAll(/\//g), (slash) => path.slice(0, slash.index));
}
