let draws = 0;

/** How many random numbers the page has drawn. Two sides with the same count were given the same numbers. */
export const drawsSoFar = () => draws;

/**
 * Seeds only `Math.random`. Values from `crypto` stay random, because they may become real secrets on a real server.
 */
export function seedRandom(seed: number): void {
  // A frame gets other numbers than its parent, so that ids which both make do not collide.
  let state = Math.imul(seed, 0x9e3779b1) + (window === top ? 0 : 0x51ed27);
  Math.random = () => {
    draws++;
    // A counter, put through the last step of the Murmur3 hash.
    let mixed = (state = (state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}
