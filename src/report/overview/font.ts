// A monospaced stroke font, because the contact sheet is drawn where there may be no browser and no font files.
//
// A glyph is a list of strokes, and a stroke a run of points, each written as x then y. x runs from 0 to 4; y runs from
// 0 (top of a capital) through 2 (top of a small letter) and 6 (baseline) to 8. An x written as a to e makes the point
// the control of a curve, as in TrueType. A stroke of one point is a dot.

const SMALL_O = "22e244e626a604a222";
const CAPITAL_O = "20e04244e626a60402a020";

// prettier-ignore
const GLYPHS: Record<string, string> = {
  " ": "", "!": "2024 26", '"': "1012 3032", "#": "1016 3036 0242 0444", "$": "41d020a0a323e3e626b605 2027",
  "%": "0640 10c0c2a2a010 34e4e6c6c434", "&": "46b2b020d0d223a4a626d644", "'": "2022", "(": "30b113b637", ")": "10d133d617",
  "*": "2125 0244 0442", "+": "2125 0343", ",": "252617", "-": "1333", ".": "26", "/": "0740", ":": "22 26",
  ";": "22 252617", "<": "410345", "=": "0242 0444", ">": "014305", "?": "01b020e0e22324 26",
  "@": "3626a60402a020e0423414123234", "[": "30101737", "\\": "0047", "]": "10303717", "^": "022042", "_": "0747",
  "`": "1021", "{": "30c021c313c326c737", "|": "2027", "}": "10c021c333c326c717", "~": "04b223d442", "→": "0444 224426",
  0: `${CAPITAL_O} 23`, 1: "112026 0646", 2: "01b020e042e30646", 3: "01b020e0e32313 23e3e626b605", 4: "36300444",
  5: "40000222e244e626b605", 6: "30a004a626e644e222a204", 7: "004016", 8: "23a3a020e0e323a3a626e6e323",
  9: "16e642e020a002a424e442",
  A: "062046 1434", B: "060020e0e32303 23e3e62606", C: "41d020a003a626d645", D: "060010e043e61606", E: "40000646 0333",
  F: "400006 0333", G: "41d020a003a626464323", H: "0006 4046 0343", I: "1030 2026 1636", J: "204044e626b605",
  K: "0006 4004 1346", L: "000646", M: "0600234046", N: "06004640", O: CAPITAL_O, P: "060020e0e32303",
  Q: `${CAPITAL_O} 2547`, R: "060020e0e32303 2346", S: "41d020a0a323e3e626b605", T: "0040 2026", U: "0004a626e64440",
  V: "002640", W: "0016233640", X: "0046 4006", Y: "002340 2326", Z: "00400646",
  a: "1222e24446 4414a405a616d644", b: `0006 ${SMALL_O}`, c: "4222a204a62646", d: `4046 ${SMALL_O}`, e: "3626a604a222e24404",
  f: "4030c02126 0242", g: `4246e82818 ${SMALL_O}`, h: "0006 04a222e24446", i: "20 122226 0646", j: "30 123236d81808",
  k: "0006 4205 2446", l: "102025c63646", m: "0206 03b2c22326 23d2e24346", n: "0206 04a222e24446", o: SMALL_O,
  p: `0208 ${SMALL_O}`, q: `4248 ${SMALL_O}`, r: "1216 14b23242", s: "4212a203a41434e445e63606", t: "1014b63646 0242",
  u: "0204a626e644 4246", v: "022642", w: "0216233642", x: "0246 4206", y: "0226 4226b808", z: "02420646",
};

export type Point = readonly [x: number, y: number];

/** From one glyph to the next, in the units of the grid. */
export const ADVANCE = 4.9;
const WIDTH_SCALE = 0.82;
const CURVE_STEPS = 6;
const UNKNOWN = "0141460601";

/** The text as this font can draw it: accents dropped, and typographic marks made plain. */
export function drawable(text: string): string[] {
  return [
    ...text
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/[‘’]/g, "'")
      .replace(/[“”]/g, '"')
      .replace(/[–—·]/g, "-")
      .replace(/\s/g, " "),
  ];
}

/** A glyph as straight segments. */
export function segmentsOf(character: string): [Point, Point][] {
  return (GLYPHS[character] ?? UNKNOWN).split(" ").flatMap((stroke) => {
    const points = flattened(stroke);
    const ends = points.length === 1 ? points : points.slice(1);
    return ends.map((end, index): [Point, Point] => [points[index] ?? end, end]);
  });
}

function flattened(stroke: string): Point[] {
  const nodes = (stroke.match(/../g) ?? []).map((pair) => {
    const x = parseInt(pair.charAt(0), 16);
    return { control: x >= 10, at: [(x % 10) * WIDTH_SCALE, Number(pair.charAt(1))] as Point };
  });
  return nodes.flatMap(({ control, at }, index) => {
    const [previous, next] = [nodes[index - 1], nodes[index + 1]];
    if (!control || !previous || !next) return [at];
    const start = previous.control ? between(previous.at, at, 0.5) : previous.at;
    const end = next.control ? between(at, next.at, 0.5) : next.at;
    return Array.from({ length: CURVE_STEPS }, (_, step) => {
      const share = (step + 1) / CURVE_STEPS;
      return between(between(start, at, share), between(at, end, share), share);
    });
  });
}

function between(a: Point, b: Point, share: number): Point {
  return [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
}
