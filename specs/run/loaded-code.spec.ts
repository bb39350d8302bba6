import { expect } from "@playwright/test";
import { digestCode } from "../../src/rebuild/code-digest.js";
import { LoadedCode } from "../../src/run/loaded-code.js";
import { never, test } from "../rebuild/fixtures.js";

test("code that was read ahead counts only if it was loaded, and only while its build lasts", async ({ serve }) => {
  const served = { text: "first", requests: 0 };
  const { url } = await serve((_request, response) => {
    served.requests++;
    response.end(served.text);
  });
  const [code, build] = [new LoadedCode(), new AbortController()];
  code.readAhead(url, build.signal);
  expect((await code.digest(never)).files.size).toBe(0);

  code.add(url);
  const first = await code.digest(never);
  expect([first.files.size, served.requests]).toEqual([1, 1]);

  served.text = "second";
  build.abort();
  const second = await code.digest(never);
  expect(second).not.toEqual(first);
  expect(second).toEqual(await digestCode([url], never));
});
