/** Says why a component cannot be converted. The message follows the component's name, as in "styles a descendant". */
export class Unconvertible extends Error {}

export function leave(reason: string): never {
  throw new Unconvertible(reason);
}
