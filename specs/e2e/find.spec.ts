import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { replaceIn } from "../../demo/changes/change.js";
import { collectionChange, dialogChange } from "../../demo/changes/out-of-sight.js";
import { ONE_SHOT } from "../support/cli.js";
import { test } from "../support/demo.js";
import { serveCheckout } from "../support/edited-pages.js";
import { makeRepository } from "../support/repository.js";

const indexOf = ({ root }) =>
  join(
    root,
    ".git",
    readdirSync(join(root, ".git")).find((name) => name.includes(".pages-")),
  );
const outcomes = ({ comparisons }) => comparisons.map(({ page, state, status }) => `${page} ${state} ${status}`);

test("with no page, the change is found, and the index only ever saves time", async ({ demo, cli }) => {
  await demo.apply(collectionChange);
  const run = async () => {
    const { code, report, output } = await cli.run(ONE_SHOT);
    expect([code, outcomes(report)], output).toEqual([1, ["/collection/root default changed"]]);
    return report.search;
  };
  expect(await run()).toMatchObject({ chosen: [{ shows: ["ItemRow"], foundBy: "look" }], notFound: [] });
  expect(await run()).toMatchObject({ looks: 0, chosen: [{ foundBy: "index" }] });

  const { version, spots } = JSON.parse(readFileSync(indexOf(demo), "utf8"));
  const right = spots.find(({ path }) => path === "/collection/root");
  // The first page does not show the change, and the second is gone.
  const stale = ["/question/7", "/dashboard/999"].map((path) => ({ ...right, path }));
  writeFileSync(indexOf(demo), JSON.stringify({ version, spots: stale }));
  expect((await run()).chosen).toMatchObject([{ page: "/collection/root", foundBy: "look" }]);
});

test("a dialog is found two clicks deep, past an item that deletes, and its scenario can be pasted", async ({
  demo,
  cli,
}) => {
  await demo.apply(dialogChange);
  const state = "click More > Make a copy";

  const { code, report, stdout } = await cli.run(["/dashboard/100", "--explore", ...ONE_SHOT]);

  expect([code, outcomes(report)]).toEqual([1, ["/dashboard/100 default same", `/dashboard/100 ${state} changed`]]);
  expect(report.search.stopped).toContain("DELETE /api/dashboard/100");
  expect(demo.backend.requests.filter(({ method, path }) => method === "DELETE" && path.includes("dashboard"))).toEqual(
    [],
  );
  const { scenario } = report.search.chosen[0];
  expect(stdout).toContain(scenario.split("\n")[1]);

  await demo.apply({ "mb-visual-check.config.mjs": `export default { pages: [${scenario}] }` });
  expect(outcomes((await cli.run(ONE_SHOT)).report)).toEqual(outcomes(report));
});

test("deleted code is looked for on the before side", async ({ demo, cli }) => {
  await demo.apply(replaceIn("src/collection/CollectionPage.styled.tsx", "  padding: 12px 0;\n", ""));
  const { report, output } = await cli.run(ONE_SHOT);
  expect(outcomes(report)).toEqual(["/collection/root default changed"]);
  expect(output).toContain('Looking for ItemRow, on the "before" side');
});

test("a change that no page shows exits 2, and is read if it is a migration", async ({ demo, cli }) => {
  const styled = 'import styled from "@emotion/styled";\nexport const Root = styled.div`\n  top: 3px;\n`;\n';
  await demo.apply({
    "src/Lost.styled.tsx": styled,
    "src/Lost.tsx": 'import { Root } from "./Lost.styled";\nexport const Lost = () => <Root />;\n',
    "src/Attic.tsx": 'import { Lost } from "./Lost";\nexport const Attic = () => <Lost />;\n',
  });
  for (const args of [
    ["add", "--all"],
    ["commit", "--message=Add code that nothing renders"],
  ])
    execFileSync("git", args, { cwd: demo.root });
  await demo.apply({
    "src/Lost.styled.tsx": null,
    "src/Lost.tsx": 'import { Box } from "@mantine/core";\nexport const Lost = () => <Box top={3} />;\n',
  });

  const { code, report, output } = await cli.run([...ONE_SHOT, "--find-time", "2"]);

  expect([code, report.comparisons]).toEqual([2, []]);
  expect(report.search.notFound).toContainEqual({ name: "Lost", file: "src/Lost.tsx", renderedBy: ["Attic"] });
  expect(output).toMatch(/no page was found that shows the change.*used by Attic.*read only: src\/Lost/);
});

test("what an earlier click left open is not credited to the next one", async ({ cli }) => {
  const sheets = (colour) => ({ "a.css": `.a { color: ${colour} }`, "b.css": `.b { color: ${colour} }` });
  const repository = makeRepository(sheets("red"));
  // Escape does not close these panels, so the look at the second one also sees the first.
  const opener = (name) => `<link rel="stylesheet" href="/${name}.css">
    <button onclick="document.body.insertAdjacentHTML('beforeend', '<p class=${name}>Open')">Show ${name}</button>`;
  const site = await serveCheckout(repository, ["a.css", "b.css"], { "/": opener("a") + opener("b") });
  repository.write(sheets("blue"));

  const { report } = await cli
    .run(["--url", site.url, "--rebuild", "true", ...ONE_SHOT], { cwd: repository.root })
    .finally(site.stop);
  repository.remove();

  expect(outcomes(report)).toEqual(["/ default same", "/ click Show a changed", "/ click Show b changed"]);
});
