import { createRequire } from "node:module";
import { UserError } from "../../common/user-error.js";

type CanvasLibrary = typeof import("@napi-rs/canvas");

/** Names of our own, so that no font of the machine's is taken for them. */
export const FONTS = { regular: "mb-visual-check", bold: "mb-visual-check-bold" };
const FONT_FILES = { [FONTS.regular]: "DejaVuSans.ttf", [FONTS.bold]: "DejaVuSans-Bold.ttf" };

const require = createRequire(import.meta.url);
let library: CanvasLibrary | undefined;

/** The canvas library with our fonts in it, since a CI image may have none. */
export function loadCanvas(): CanvasLibrary {
  if (library) return library;
  library = requireCanvas();
  for (const [name, file] of Object.entries(FONT_FILES)) {
    library.GlobalFonts.registerFromPath(require.resolve(`dejavu-fonts-ttf/ttf/${file}`), name);
  }
  return library;
}

function requireCanvas(): CanvasLibrary {
  try {
    return require("@napi-rs/canvas") as CanvasLibrary;
  } catch (cause) {
    throw new UserError(
      `overview.png cannot be drawn: @napi-rs/canvas did not load on ${process.platform}-${process.arch}.`,
      "Its binary is an optional dependency. Install again on this machine, without --omit=optional.",
      { cause },
    );
  }
}
