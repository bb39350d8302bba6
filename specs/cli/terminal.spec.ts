import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@playwright/test";
import stringWidth from "fast-string-width";
import { compileChild } from "../support/child-script.js";
import { startAtTerminal } from "../support/terminal.js";

const [CTRL_C, CTRL_D] = ["\x03", "\x04"];
const [HIDE_CURSOR, SHOW_CURSOR] = ["\x1b[?25l", "\x1b[?25h"];
const TO_FIRST_COLUMN = "\x1b[1G";

const waitAt = (place) => startAtTerminal([compileChild(new URL("wait-for-stop.js", import.meta.url)), place]);

for (const [title, place, shown, keys, outcome] of [
  ["Ctrl-C at the spinner", "spinner", "waiting for", CTRL_C, "Stopped by SIGINT."],
  ["Ctrl-C at the prompt", "prompt", "Email", `ada${CTRL_C}`, "Stopped by SIGINT."],
  ["Ctrl-D at the prompt", "prompt", "Email", CTRL_D, "No credentials were entered."],
]) {
  test(`${title} leaves the process to end by itself, with the cursor shown`, async () => {
    const terminal = waitAt(place);
    await terminal.typeAfter(shown, keys);
    expect(await terminal.exitCode).toBe(0);
    const screen = terminal.screen();
    expect(screen).toContain(`Put back after: ${outcome}`);
    expect(screen.lastIndexOf(SHOW_CURSOR)).toBeGreaterThan(screen.lastIndexOf(HIDE_CURSOR));
  });
}

test("a notice gets a line of its own, and the spinner's text stays plain and on one line", async () => {
  const terminal = waitAt("spinner");
  await terminal.typeAfter("waiting for", CTRL_C);
  await terminal.exitCode;
  expect(terminal.screen()).not.toContain("\x1b[2J");
  const drawn = terminal.screen().split(TO_FIRST_COLUMN).map(stripVTControlCharacters);
  expect(drawn).toContainEqual(expect.stringMatching(/^\/a is the same\r\n/));
  const frames = drawn.filter((text) => text.includes("waiting for")).map((text) => text.replace("^C", ""));
  expect(Math.max(...frames.map((text) => stringWidth(text)))).toBeLessThan(60);
});
