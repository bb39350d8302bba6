import { expect, test } from "@playwright/test";
import { UserError } from "../../src/common/user-error.js";
import { UndoStack } from "../../src/run/undo.js";

test("undoing runs in reverse, carries on past an error, and tells the state that it left", async () => {
  const undo = new UndoStack();
  undo.defer(async () => "First.");
  undo.defer(() => Promise.reject(new UserError("It failed.", "Do this.")));
  undo.defer(async () => {});
  undo.defer(async () => "Last.");
  expect(await undo.run()).toEqual({ problems: ["It failed.\nDo this."], states: ["Last.", "First."] });
});
