/**
 * The items on changed lines that the file did not have before. A line is also rewritten when its tag is renamed or it
 * is wrapped anew, so each old item excuses one like it, those on unchanged lines first.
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
