import { parse, printParseErrorCode, visit } from "jsonc-parser";
import { printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import { quoted } from "./quoted.js";

const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };
/** Far deeper than any config, and far short of where the parser runs out of stack. */
const MAX_DEPTH = 20;

/** Parses JSON with comments and trailing commas. Errors give the line and never its text, which may hold a secret. */
export function parseJsonConfig(text: string, file: string): unknown {
  const refuse = (line: number, problem: string, fix: string): never => {
    throw new UserError(`Line ${line + 1} of ${printable(file)} ${problem}.`, fix);
  };
  const keysByLevel: Set<string>[] = [];
  const enter = (_offset: number, _length: number, line: number) => {
    if (keysByLevel.push(new Set()) > MAX_DEPTH)
      refuse(line, "is nested too deeply", "Check that it is the right file.");
  };
  const leave = () => void keysByLevel.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(key, _offset, _length, line) {
        const keys = keysByLevel.at(-1);
        if (keys?.has(key)) refuse(line, `repeats the key ${quoted(key)}`, "Keep one of the two.");
        keys?.add(key);
      },
      onError(code, _offset, _length, line, column) {
        const reason = printParseErrorCode(code).replace(/\B(?=[A-Z])/g, " ");
        refuse(
          line,
          `is not valid JSON: ${reason.toLowerCase()} at column ${column + 1}`,
          "Correct it. Keys and text need straight double quotes, and a backslash is written twice.",
        );
      },
    },
    OPTIONS,
  );
  return parse(text, [], OPTIONS) ?? {};
}
