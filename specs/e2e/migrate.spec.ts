import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { replaceIn } from "../../demo/changes/change.js";
import { ONE_SHOT, STACK_TRACE } from "../support/cli.js";
import { test as base } from "../support/demo.js";
import { filesOf, fingerprint, makeRepository, Repository } from "../support/repository.js";

const STYLED = 'import styled from "@emotion/styled";\n\n';
const CARD = `import { Root } from "./Card.styled";

const  untidy  = 1;

export const Card = () => <Root data-testid="a-card-with-a-rather-long-name">Text</Root>;
`;

const test = base.extend({
  small: async ({ cli }, use) => {
    const repository = makeRepository({
      ".gitignore": "node_modules",
      "package.json": '{ "dependencies": { "@mantine/core": "8" } }',
      "Card.styled.tsx": `${STYLED}export const Root = styled.p\`\n  top: 1px;\n  cursor: grab;\n\`;\n`,
      "Card.tsx": "",
    });
    repository.write({ "Card.tsx": CARD });
    cli.defaults = { cwd: repository.root };
    await use(repository);
    repository.remove();
  },
});
const statusesOf = ({ stdout }) =>
  Object.fromEntries(JSON.parse(stdout).components.map(({ name, status, reason }) => [name, reason ?? status]));

test("it proves, snaps, and takes uncommitted work for before", async ({ demo, cli }) => {
  const title = "src/dashboard/CardTitle.styled.tsx";
  await demo.apply(replaceIn(title, "margin: 0;", "margin: 0 0 7px;"), {
    "src/dashboard/DashCard.styled.tsx": (text) => `${text}\nexport const Rare = styled.div\`\n  display: flex;\n\`;\n`,
    "src/dashboard/Rare.tsx": 'import { Rare } from "./DashCard.styled";\n\nexport const Attic = () => <Rare />;\n',
    "pages.txt": "/dashboard/100",
  });
  const args = ["migrate", "src/dashboard/CardTitle.tsx", "src/dashboard/DashCard.styled.tsx", "--json", ...ONE_SHOT];

  const result = await cli.run([...args, "--pages-from", "pages.txt"]);

  expect([result.code, statusesOf(result)], result.stderr).toEqual([
    0,
    { Title: "proved", DashCardRoot: "proved", Rare: "unseen" },
  ]);
  expect(result.report.comparisons[0].causes).toMatchObject([{ before: "7px", after: "8px", probablyIntended: true }]);
  // DashCardRoot has lost an equal declaration, which is no sight of this one.
  const flex = result.report.account.filter(({ text, side }) => side && text === "display: flex");
  expect(flex.map(({ status }) => status)).toEqual(["seen", "unseen"]);
  const backup = /kept as they were in (.*)/.exec(result.stderr)[1];
  expect(readFileSync(join(backup, title), "utf8")).toContain("7px");

  const print = fingerprint(demo.root);
  expect([(await cli.run(args)).code, fingerprint(demo.root)]).toEqual([0, print]);
});

test("a component with a variant that no page shows is not proved", async ({ demo, cli }) => {
  await demo.apply({
    "src/dashboard/Flag.styled.tsx": `${STYLED}export const Flag = styled.u<{ isLit: boolean }>\`\n  cursor: grab;\n  outline: \${(props) => (props.isLit ? "2px solid" : "1px dotted")};\n\`;\n`,
    "src/dashboard/CardTitle.tsx": (text) =>
      `import { Flag } from "./Flag.styled";\n${text.replace("{children}</", "{children}\n<Flag isLit={!children}>one</Flag></")}`,
    "pages.txt": "/dashboard/100",
  });

  const result = await cli.run(["migrate", "src/dashboard/Flag.styled.tsx", "--pages-from", "pages.txt", ...ONE_SHOT]);

  expect(result.stdout, result.stderr).toMatch(/\? unseen +Flag, line 3, .* no shot had outline: 2px solid\n/);
});

test("the whole demo, converted with no check, passes lint", async ({ cli, demo }) => {
  const { components } = JSON.parse((await cli.run(["migrate", "src", "--no-check", "--json"])).stdout);
  const { code, stdout } = await cli.run(["lint"]);

  expect(components.filter(({ status }) => status === "unseen").length).toBeGreaterThan(20);
  expect(code, stdout).toBe(0);
  expect(await demo.devServer.catchUp()).toEqual([]);
});

test("a component that changes a pixel gets a safer form, or is put back", async ({ demo, cli }) => {
  await demo.apply({
    // The first rule beats Emotion's class, and loses to a prop. The second sees the class that Emotion names.
    "src/dashboard/far.css": '#root u { color: var(--mb-color-brand) }\ns[class*="-Named"] { font-size: 30px }\n',
    "src/dashboard/Odd.styled.tsx": `${STYLED}export const Beaten = styled.u\`\n  color: var(--mb-color-error);\n\`;\nexport const Named = styled.s\`\n  font-size: 9px;\n\`;\n`,
    "src/dashboard/CardTitle.tsx": (text) =>
      `import "./far.css";\nimport { Beaten, Named } from "./Odd.styled";\n${text.replace("{children}</", "{children}\n<Beaten>one</Beaten>\n<Named>two</Named></")}`,
  });

  const result = await cli.run(["migrate", "src/dashboard/Odd.styled.tsx", "--json", ...ONE_SHOT]);

  expect([result.code, statusesOf(result)], result.stderr).toEqual([
    1,
    { Beaten: "proved", Named: expect.stringMatching(/^was put back: it changed font-size from 30px to 9px/) },
  ]);
  expect(result.report.status).toBe("same");
  expect(new Repository(demo.root).read("src/dashboard/CardTitle.tsx")).toMatch(
    /<u className=\{S.beaten\}>[^]*<Named>/,
  );
});

test("Ctrl-C during the check, and a page that fails, leave the files as they were", async ({ demo, cli }) => {
  await demo.apply({ "pages.txt": "/dashboard/1" });
  const print = fingerprint(demo.root);
  const args = ["migrate", "src/dashboard/CardTitle.tsx", "--pages-from", "pages.txt", ...ONE_SHOT];
  demo.backend.faults.hangingCard = true;
  const run = cli.start(args);
  await run.printed("Setting aside");
  run.child.kill("SIGINT");
  expect([(await run.done).code, fingerprint(demo.root)]).toEqual([130, print]);

  Object.assign(demo.backend.faults, { hangingCard: false, failingCard: "500" });
  const { code, output } = await cli.run(args);
  expect([code, fingerprint(demo.root)]).toEqual([2, print]);
  expect(output).toMatch(/could not be checked.*Your files are as they were/);
});

test("a dry run prints the diff that a real one makes, formatted only where it edits", async ({ small, cli }) => {
  symlinkSync(join(import.meta.dirname, "../../node_modules"), small.path("node_modules"));
  const print = fingerprint(small.root);
  const { code, stdout: diff } = await cli.run(["migrate", ".", "--dry-run"]);
  expect([code, fingerprint(small.root)]).toEqual([0, print]);

  await cli.run(["migrate", ".", "--no-check"]);

  expect(small.read("Card.tsx")).toMatch(/const {2}untidy {2}= 1;[^]*\(\n {2}<Box\n {4}component="p"\n/);
  execFileSync("git", ["apply", "--reverse"], { cwd: small.root, input: diff });
  expect([small.read("Card.tsx"), small.has("Card.module.css")]).toEqual([CARD, false]);
});

test("with no server, or a bad path, it says so and writes nothing", async ({ small, cli }) => {
  const print = fingerprint(small.root);
  for (const [args, said] of [
    [[".", "--url", "http://127.0.0.1:1", "--timeout", "1"], /No file was changed.*--no-check/],
    [["Missing.tsx"], /Missing.tsx does not exist/],
    [[".."], /outside this checkout/],
  ]) {
    const { code, output } = await cli.run(["migrate", ...args]);
    expect([code, output, fingerprint(small.root)]).toEqual([2, expect.stringMatching(said), print]);
    expect(output).not.toMatch(STACK_TRACE);
  }
});

test("killed at any rename, recover gives back every file as it was", async ({ small, cli }) => {
  const files = filesOf(small.root);
  const preload = join(import.meta.dirname, "../support/kill-at-rename.js");
  for (let at = 0; ; at++) {
    const env = { NODE_OPTIONS: `--import=${preload}`, KILL_AT_RENAME: String(at) };
    if ((await cli.run(["migrate", ".", "--no-check"], { env })).code === 0) return expect(at).toBeGreaterThan(4);
    expect([(await cli.run(["recover"])).code, filesOf(small.root)]).toEqual([0, files]);
  }
});
