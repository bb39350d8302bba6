import { expect, test } from "@playwright/test";
import { filledRoute } from "../../src/apps/metabase/candidates.js";
import { onlyReads } from "../../src/apps/only-reads.js";
import { isAction } from "../../src/common/actions.js";
import { chooseFinds } from "../../src/find/choose.js";
import { readImportGraph } from "../../src/find/import-graph.js";
import { distanceOfPage, leadOf } from "../../src/find/leads.js";

const TREE = {
  "app/ui/Chip.styled.tsx": "export const Chip = 1; export const Other = 2;",
  "app/ui/index.ts": 'export * from "./Chip.styled"; export { Wide as Box } from "./Box";',
  "app/FunnelChart.tsx": 'import {\n  Chip,\n} from "app/ui";',
  "app/Plain.tsx": 'import { Box, Other } from "./ui"; import type { Chip } from "./ui";',
  "app/Report.tsx": 'const chart = import("./FunnelChart");',
  "app/Report.stories.tsx": 'import Report from "./Report";',
  "app/Report.spec.tsx": 'import Report from "./Report";',
};
const repository = { list: async () => Object.keys(TREE), read: (path) => TREE[path], aliasesOf: () => [] };
const target = { file: "app/ui/Chip.styled.tsx", name: "Chip" };

test("the import graph follows one name through index files", async () => {
  const importersOf = await readImportGraph(repository, []);
  expect(Object.fromEntries(importersOf(target.file, target.name))).toEqual({
    "app/ui/Chip.styled.tsx": 0,
    "app/FunnelChart.tsx": 1,
    "app/Report.tsx": 2,
    "app/Report.stories.tsx": 3,
  });
});

test("a page is likelier the nearer its components, and a story counts only if it reaches the change", async () => {
  const lead = leadOf(target, (await readImportGraph(repository, []))(target.file, target.name));
  const [byKind, byRoute, unknown] = [["funnel"], ["Report"], ["Plain"]].map((names) =>
    distanceOfPage({ path: "/1", names }, lead),
  );
  expect(byKind).toBeLessThan(byRoute);
  expect(byRoute).toBeLessThan(unknown);
  expect(
    ["./Report.stories.tsx", "./Plain.stories.tsx"].map((file) => distanceOfPage({ path: "/", file }, lead)),
  ).toEqual([3, undefined]);
});

test("few pages are chosen, within the budget", () => {
  const find = (path, ...names) => ({
    spot: { path, clicks: [] },
    shows: new Map(names.map((name) => [name, [name]])),
  });
  const finds = [find("/a", "x"), find("/b", "x", "y"), find("/c", "z"), find("/d", "y")];
  const paths = (most) => chooseFinds(finds, new Set(), most).map(({ spot }) => spot.path);
  expect([paths(5), paths(1)]).toEqual([["/b", "/c"], ["/b"]]);
});

for (const [pattern, path] of [
  ["/dashboard/:slug(/:tabSlug)", "/dashboard/3"],
  ["/reference/databases/:databaseId/tables/:tableId", "/reference/databases/1/tables/8"],
  ["/model/:slug", undefined],
  ["/auth/logout", undefined],
  ["/*", undefined],
]) {
  test(`the route ${pattern} gives ${path}`, () =>
    expect(filledRoute(pattern, { dashboard: 3, database: 1, table: 8 })).toBe(path));
}

test("a request counts as a write unless it is known to read", () => {
  const reads = (method, body) =>
    onlyReads({ url: "http://app/graphql", method, body: Buffer.from(JSON.stringify(body)) }, []);
  expect([reads("GET", 0), reads("POST", { query: "query A { a }" }), reads("POST", [{ query: "{ a }" }])]).toEqual([
    true,
    true,
    true,
  ]);
  for (const body of [{}, [], { query: "DROP TABLE a" }, [{ query: "{ a }" }, { query: "mutation { b }" }]])
    expect(reads("POST", body)).toBe(false);
  expect(reads("PUT", { query: "{ a }" })).toBe(false);
  expect(["/sign_out", "/a?do=delete", "/logout.php"].every(isAction)).toBe(true);
  expect(["/deleted", "/icons/delete.svg", "http://delete/a"].some(isAction)).toBe(false);
});
