/** Drops `make` once it has run, and with it all that it holds. */
export function once<T>(make: (() => T) | undefined): () => T {
  let value: T;
  return () => {
    if (make) [value, make] = [make(), undefined];
    return value;
  };
}
