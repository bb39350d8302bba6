// Takes a shot with its observation, and explains a pair of them, as a run does.
import { PNG } from "pngjs";
import { explainPair } from "../../src/explain/explain-pair.js";
import { openObservations } from "../../src/explain/observation-store.js";

const CELL = 16;
const FORCED = { hover: ["hover"], focus: ["focus", "focus-visible", "focus-within"] };

export async function shoot(page, recorder, dir, name, state = "default") {
  const cdp = FORCED[state] && (await page.context().newCDPSession(page));
  if (cdp) {
    await Promise.all([cdp.send("DOM.enable"), cdp.send("CSS.enable")]);
    const { root } = await cdp.send("DOM.getDocument", { depth: 0 });
    const { nodeIds } = await cdp.send("DOM.querySelectorAll", { nodeId: root.nodeId, selector: "a, button" });
    const forcedPseudoClasses = FORCED[state];
    await Promise.all(nodeIds.map((nodeId) => cdp.send("CSS.forcePseudoState", { nodeId, forcedPseudoClasses })));
  }
  const image = PNG.sync.read(await page.screenshot());
  await recorder.observe(name);
  await cdp?.detach();
  return { image, state, observation: await openObservations(dir).read(name) };
}

/** A tight box around the changed pixels of each cell of a grid. */
function regionsBetween(before, after) {
  const cells = new Map();
  const [a, b] = [before, after].map(({ data }) => new Uint32Array(Uint8Array.from(data).buffer));
  for (let at = 0; at < Math.min(a.length, b.length); at++) {
    if (a[at] === b[at]) continue;
    const [x, y] = [at % before.width, Math.floor(at / before.width)];
    const key = `${Math.floor(x / (8 * CELL))} ${Math.floor(y / CELL)}`;
    const [left, top, right] = cells.get(key) ?? [x, y, x];
    cells.set(key, [Math.min(left, x), top, Math.max(right, x), y]);
  }
  return [...cells.values()].map(([x, y, right, bottom]) => ({ x, y, width: right - x + 1, height: bottom - y + 1 }));
}

export function explain(before, after, changes, options = {}) {
  const regions = regionsBetween(before.image, after.image);
  const shot = { before: before.observation, after: after.observation, state: after.state };
  return {
    ...shot,
    regions,
    ...explainPair({ ...shot, regions, origin: { x: 0, y: 0 }, scale: 1, changes, ...options }),
  };
}
