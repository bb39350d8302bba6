import { wrapAnsi } from "fast-wrap-ansi";
import yoctoSpinner from "yocto-spinner";

const REFRESH_MS = 100;
/** Columns kept free: the spinner's symbol, the space after it, and the last column, where a terminal may wrap. */
const RESERVED_COLUMNS = 3;

/** Shows a spinner and a text on standard error until the returned function is called. Other output goes above it. */
export function showLiveLine(textNow: () => string): () => void {
  // By default the library exits on Ctrl-C, when the user's work may still be set aside.
  const spinner = yoctoSpinner({ stream: process.stderr, handleSignals: false }).start(fitted(textNow()));
  const timer = setInterval(() => (spinner.text = fitted(textNow())), REFRESH_MS);
  return () => {
    clearInterval(timer);
    spinner.stop();
  };
}

/**
 * Cuts the text to the terminal's width, in characters and in columns. The spinner counts the first and the terminal
 * the second.
 */
function fitted(text: string): string {
  const room = (process.stderr.columns || 80) - RESERVED_COLUMNS;
  const [line = ""] = wrapAnsi(text.replace(/\s/g, " ").slice(0, room), room, { hard: true }).split("\n");
  return line;
}
