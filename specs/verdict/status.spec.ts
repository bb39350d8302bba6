import { expect, test } from "@playwright/test";
import { stateMayDiffer } from "../../src/verdict/state-frames.js";
import { decideStatus } from "../../src/verdict/status.js";

const outcome = (kind) =>
  kind === "missing" || kind === "failed" ? { kind, message: "Why.\nHow to fix it." } : { kind };

for (const [facts, status] of [
  [[], "same"],
  [["keepsMoving"], "unstable"],
  [["differs"], "unstable"],
  [["differs", "keepsMoving"], "unstable"],
  [["differs", "noiseWasRestyled"], "changed"],
  [["differs", "differsBeyondNoise"], "changed"],
  [["differs", "differsBeyondNoise", "keepsMoving"], "changed"],
]) {
  test(`a pair with [${facts}] is ${status}`, () => {
    const pixels = Object.fromEntries(facts.map((fact) => [fact, true]));
    const evidence = { before: outcome("shot"), after: outcome("shot"), pixels, beforeKind: "git" };
    expect(decideStatus(evidence)).toEqual({ status, message: null });
  });
}

for (const [before, after, beforeKind, status, message] of [
  ["shot", "missing", "git", "changed", /^The page exists only on the "before" side\. Why\.$/],
  ["missing", "shot", "git", "new", /^The page exists only on the "after" side\. Why\.$/],
  ["missing", "missing", "git", "error", /^Why\.\nHow/],
  ["shot", "failed", "url", "error", /^Why\./],
  ["failed", "shot", "url", "error", /^On the "before" side: Why\./],
  ["failed", "missing", "git", "error", /^Why\./],
  ["not-shot", "shot", "baseline", "new", /baseline has no such shot/],
  ["not-shot", "failed", "baseline", "error", /^Why\./],
  ["not-shot", "shot", "git", "error", /stopped first/],
  ["shot", "not-shot", "baseline", "error", /stopped first/],
  ["shot", "shot", "git", "error", /stopped first/],
  ["shot", "shot", "baseline", "error", /stopped first/],
]) {
  test(`with no pixels compared, ${before} against ${after} from ${beforeKind} is ${status}`, () => {
    const evidence = { before: outcome(before), after: outcome(after), pixels: undefined, beforeKind };
    expect(decideStatus(evidence)).toEqual({ status, message: expect.stringMatching(message) });
  });
}

const effect = (styles, places = "here", showsPictures = false) => ({ styles, places, showsPictures });

for (const [name, effects, restsAlike, mayDiffer] of [
  ["the same effect", [effect("red"), effect("red")], true, false],
  ["no effect, among other boxes", [effect(""), effect("", "there")], true, false],
  ["another style", [effect("red"), effect("blue")], false, true],
  ["the same style among other boxes", [effect("red"), effect("red", "there")], true, true],
  ["the same style on a page that changed anyway", [effect("red"), effect("red", "there")], false, false],
  ["an image", [effect("red", "here", true), effect("red", "here", true)], true, true],
  ["styles that could not be read", [undefined, undefined], true, true],
]) {
  test(`a forced state with ${name} ${mayDiffer ? "needs" : "needs no"} frames`, () => {
    expect(stateMayDiffer(effects, restsAlike)).toBe(mayDiffer);
  });
}
