import { expect } from "@playwright/test";
import { JSON_CONFIG, test } from "./fixtures.js";

const PASSWORD = { MB_VISUAL_USERNAME: "admin@metabase.test", MB_VISUAL_PASSWORD: " s3cret " };
const signIn = { kind: "password", username: "admin@metabase.test", password: " s3cret " };
const key = { kind: "api-key", key: "k" };
const session = { kind: "session", id: "s" };

const CASES = [
  ["a password carries over", PASSWORD, signIn, signIn],
  ["a key does not carry over", { MB_VISUAL_API_KEY: "k\n" }, key, undefined],
  ["a session does not carry over", { MB_VISUAL_SESSION: "s" }, session, undefined],
  ["a password carries over beside a key", { ...PASSWORD, MB_VISUAL_API_KEY: "k" }, key, signIn],
  ["its own come first", { ...PASSWORD, MB_VISUAL_BEFORE_SESSION: "s" }, signIn, session],
  ["its own do not go to the app", { MB_VISUAL_BEFORE_API_KEY: "k", MB_VISUAL_API_KEY: "" }, undefined, key],
];

for (const [title, env, ofApp, ofBefore] of CASES) {
  test(`with --before-url, ${title}`, async ({ project }) => {
    const settings = await project.settings("--before-url localhost:4000", { env });
    expect([settings.credentials, settings.beforeCredentials]).toEqual([ofApp, ofBefore]);
  });
}

test("credentials given in code beat the environment", async ({ project }) => {
  const overrides = { beforeUrl: "localhost:4000", credentials: { apiKey: "k" }, beforeCredentials: { session: "s" } };
  expect(await project.settings([], { env: PASSWORD, overrides })).toMatchObject({
    credentials: key,
    beforeCredentials: session,
  });
});

test("a misplaced secret is refused with advice, and is not repeated", async ({ project }) => {
  const inFile = (text) => {
    project.write(JSON_CONFIG, text);
    return project.refusal();
  };
  const refusals = [
    [await project.refusal("http://admin:s3cret@localhost:3000/a"), "MB_VISUAL_PASSWORD"],
    [await project.refusal("admin:s3cret@localhost:3000/a"), "MB_VISUAL_PASSWORD"],
    [await project.refusal("--before-url http://admin:s3cret@localhost:3000"), "--before-url has a user name"],
    [await project.refusal("--url http://admin:s3cret/x@localhost:3000"), "not an http or https URL"],
    [await project.refusal([], { env: { MB_VISUAL_PASSWORD: "s3cret" } }), "MB_VISUAL_USERNAME is not"],
    [await project.refusal([], { env: { MB_VISUAL_API_KEY: "s3cret\nx" } }), "MB_VISUAL_API_KEY has a space"],
    [await project.refusal([], { overrides: { credentials: { password: "s3cret" } } }), "is incomplete"],
    [await inFile('{ "password": "s3cret" }'), "set MB_VISUAL_PASSWORD"],
    [await inFile('{ "before_api_key": "s3cret" }'), "set MB_VISUAL_BEFORE_API_KEY"],
    [await inFile('{ "credentials": { "password": "s3cret" } }'), "MB_VISUAL_PASSWORD"],
    [await inFile('{ "password": s3cret }'), "Line 1"],
  ];
  for (const [message, advice] of refusals) {
    expect(message).toContain(advice);
    expect(message).not.toContain("s3cret");
  }
});
