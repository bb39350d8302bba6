export type Group<T> = [T, ...T[]];

/** Like `Map.groupBy`, which Node 20 lacks. An item whose key is undefined is left out. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key | undefined): Map<Key, Group<T>> {
  const groups = new Map<Key, Group<T>>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Items whose keys are equal as JSON, in order of first appearance. */
export function groupAlike<T>(items: Iterable<T>, keyOf: (item: T) => NonNullable<unknown>): Group<T>[] {
  return [...groupBy(items, (item) => JSON.stringify(keyOf(item))).values()];
}

export function distinct<T>(items: T[]): T[] {
  return [...new Set(items)];
}
