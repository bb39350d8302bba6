/** The `content` that an observation gives an image of this file name. `readPage` has to keep a copy of its own. */
export function digestOfName(name: string): number {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (Math.imul(hash, 31) + name.charCodeAt(at)) | 0;
  return hash >>> 0;
}
