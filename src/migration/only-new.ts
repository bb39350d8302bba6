/**
 * Returns the items on changed lines that the file did not have before. A line also changes when its tag is renamed or
 * it is re-wrapped. So each old item cancels one equal new item, starting with those on unchanged lines.
 */
export function onlyNew<T>(
  old: readonly T[],
  now: readonly T[],
  keyOf: (item: T) => string,
  isChanged: (item: T) => boolean,
): T[] {
  const excuses = old.map(keyOf);
  return now
    .toSorted((a, b) => Number(isChanged(a)) - Number(isChanged(b)))
    .filter((item) => {
      const excuse = excuses.indexOf(keyOf(item));
      if (excuse >= 0) excuses.splice(excuse, 1);
      return excuse < 0 && isChanged(item);
    });
}
