/** Memoises `make`. It then drops the function, so that whatever that captured can be collected. */
export function once<T>(make: (() => T) | undefined): () => T {
  let value: T;
  return () => {
    if (make) [value, make] = [make(), undefined];
    return value;
  };
}
