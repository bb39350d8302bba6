// No message in this file quotes a value.
import { UserError } from "../common/user-error.js";
import { InvalidValue, readAt } from "./invalid-value.js";
import type { Credentials } from "./settings.js";

export type Environment = Record<string, string | undefined>;

const VARIABLES_BY_KEY: [RegExp, string[]][] = [
  [/^(user(name)?|email)$/, ["USERNAME"]],
  [/^(pass(word|wd)?|pwd)$/, ["PASSWORD"]],
  [/^(apikey|token)$/, ["API_KEY"]],
  [/^session(id)?$/, ["SESSION"]],
  [/^(credentials|auth|login)$/, ["USERNAME", "PASSWORD"]],
];

/** The environment variables to set in place of a config key, if that key is a credential. */
export function variableFor(key: string): string | undefined {
  const [, before, rest = ""] = /^(?:mbvisual)?(before)?(.*)$/s.exec(key.toLowerCase().replace(/[_-]/g, "")) ?? [];
  const names = VARIABLES_BY_KEY.find(([pattern]) => pattern.test(rest))?.[1];
  return names?.map((name) => `MB_VISUAL_${before ? "BEFORE_" : ""}${name}`).join(" and ");
}

/** Credentials given in code. */
export function readCredentials(value: unknown): Credentials {
  const { username, password, apiKey, session }: Record<string, unknown> = Object(value);
  const given = (text: unknown): text is string => typeof text === "string" && text !== "";
  if (given(apiKey)) return { kind: "api-key", key: headerValue(apiKey) };
  if (given(session)) return { kind: "session", id: headerValue(session) };
  if (given(username) && given(password)) return { kind: "password", username: username.trim(), password };
  throw new InvalidValue(
    "is incomplete.",
    "Give { username, password }, { apiKey } or { session }, none of them empty.",
  );
}

/** An HTTP client would refuse any other value too, but might quote it. */
function headerValue(secret: string): string {
  if (/^[!-~]+$/.test(secret.trim())) return secret.trim();
  throw new InvalidValue("has a space, a line break or a character that is not ASCII in it.", "Copy it again.");
}

/** The app's credentials. An empty variable counts as unset, as a missing secret is in CI. */
export function appCredentials(env: Environment): Credentials | undefined {
  return tokenIn(env, "MB_VISUAL_") ?? passwordIn(env, "MB_VISUAL_");
}

/**
 * The credentials for the second instance. A key or session is valid for one origin only, so only a password is shared
 * with it.
 */
export function beforeCredentials(env: Environment, ofApp: Credentials | undefined): Credentials | undefined {
  const { MB_VISUAL_USERNAME: username, MB_VISUAL_PASSWORD: password } = env;
  const fromEnv = username && password ? passwordIn(env, "MB_VISUAL_") : undefined;
  const carried = ofApp?.kind === "password" ? ofApp : fromEnv;
  return tokenIn(env, "MB_VISUAL_BEFORE_") ?? passwordIn(env, "MB_VISUAL_BEFORE_") ?? carried;
}

function tokenIn(env: Environment, prefix: string): Credentials | undefined {
  const [apiKey, session] = [env[`${prefix}API_KEY`]?.trim(), env[`${prefix}SESSION`]?.trim()];
  if (!apiKey && !session) return undefined;
  return readAt(prefix + (apiKey ? "API_KEY" : "SESSION"), () => readCredentials({ apiKey, session }));
}

function passwordIn(env: Environment, prefix: string): Credentials | undefined {
  const [username, password] = [env[`${prefix}USERNAME`]?.trim(), env[`${prefix}PASSWORD`]];
  if (username && password) return { kind: "password", username, password };
  if (!username && !password) return undefined;
  const [set, unset] = username ? ["USERNAME", "PASSWORD"] : ["PASSWORD", "USERNAME"];
  throw new UserError(`${prefix}${set} is set, but ${prefix}${unset} is not.`, `Set both, or set ${prefix}API_KEY.`);
}
