export const SIDES = ["before", "after"] as const;

export type Side = (typeof SIDES)[number];
export type Sides<T> = Record<Side, T>;

export const otherSide = (side: Side): Side => (side === "before" ? "after" : "before");

export function onSides<T>(valueOf: (side: Side) => T): Sides<T> {
  return { before: valueOf("before"), after: valueOf("after") };
}
