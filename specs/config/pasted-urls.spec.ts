import { expect } from "@playwright/test";
import { pathsOf, test } from "./fixtures.js";

const CASES = [
  ["http://localhost:4000/dashboard/1?tab=2#x", "http://localhost:4000", "/dashboard/1?tab=2#x"],
  ["localhost:4000/dashboard/1", "http://localhost:4000", "/dashboard/1"],
  ["http://localhost:4000", "http://localhost:4000", "/"],
  ["http://localhost:4000/bi/dashboard/1", "http://localhost:4000/bi", "/dashboard/1"],
  ["http://localhost:4000/auto/dashboard/table/1", "http://localhost:4000", "/auto/dashboard/table/1"],
  ["http://localhost:4000/bi/ http://localhost:4000/bi/model/1", "http://localhost:4000/bi", "/ /model/1"],
  ["--app generic http://localhost:4000/shop/search", "http://localhost:4000", "/shop/search"],
  ["--url http://localhost:4000/bi/ http://LOCALHOST:4000/bi?a=1", "http://localhost:4000/bi", "/?a=1"],
  ["--url http://localhost:4000/bi ../../x //x /x x", "http://localhost:4000/bi", "/x"],
  ["/café /caf%C3%A9", "http://localhost:3000", "/caf%C3%A9"],
];

for (const [args, url, paths] of CASES) {
  test(`${args} means ${paths} in ${url}`, async ({ project }) => {
    const settings = await project.settings(args);
    expect([settings.url, pathsOf(settings).join(" ")]).toEqual([url, paths]);
  });
}

test("a URL outside the app is refused", async ({ project }) => {
  const env = { MB_VISUAL_URL: "http://localhost:3000/bi" };
  for (const page of ["http://localhost:4000/bi/a", "http://localhost:3000/big/a", "https://localhost:3000/bi/a"]) {
    expect(await project.refusal(page, { env })).toContain(
      "outside the app at http://localhost:3000/bi, which MB_VISUAL_URL",
    );
  }
  expect(await project.refusal("http://localhost:3000/a http://localhost:30001/a")).toContain("outside the app");
});

test("the file's own URLs follow the run to another address", async ({ project }) => {
  project.config({ url: "http://localhost:3000", pages: ["http://localhost:3000/a"] });
  expect(await project.settings("--url localhost:4000")).toMatchObject({
    url: "http://localhost:4000",
    pages: [{ path: "/a" }],
  });
});
