// Anything shorter would blank out ordinary words and numbers in every message.
const SHORTEST_SECRET = 4;

const secrets = new Set<string>();

/** Registers a password, key or session id, so that `redact` removes it from whatever a server or page echoes. */
export function keepSecret(secret: string): void {
  if (secret.length < SHORTEST_SECRET) return;
  for (const form of [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret)]) secrets.add(form);
}

export function redact(text: string): string {
  return [...secrets].reduce((rest, secret) => rest.replaceAll(secret, "[secret]"), text);
}
