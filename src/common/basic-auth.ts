import { keepSecret } from "./secrets.js";

const headers = new Map<string, { authorization: string }>();

/** From now on the runner's own requests to this origin, and to no other, carry the name and password. */
export function useBasicAuth(origin: string, username: string, password: string): void {
  const token = Buffer.from(`${username}:${password}`).toString("base64");
  for (const secret of [password, token]) keepSecret(secret);
  headers.set(origin, { authorization: `Basic ${token}` });
}

export function forgetBasicAuth(origin: string): void {
  headers.delete(origin);
}

export function basicAuthFor(url: string | URL): { authorization?: string } {
  return headers.get(new URL(url).origin) ?? {};
}
