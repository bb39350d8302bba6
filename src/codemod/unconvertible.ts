/** Why a component has to stay as it is. The message goes on from the component's name, as in "styles a descendant". */
export class Unconvertible extends Error {}

export function leave(reason: string): never {
  throw new Unconvertible(reason);
}
