import type { Dataset, Filter } from "./types";

export class ApiError extends Error {
  constructor(readonly status: number) {
    super(`The server answered ${status}`);
  }
}

/** Paths have no leading slash, so that they resolve against the page's `<base>`. */
export async function request<Reply>(method: string, path: string, body?: object): Promise<Reply> {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(`api/${path}`, { method, headers, body: body && JSON.stringify(body) });
  const text = await response.text();
  if (!response.ok) throw new ApiError(response.status);
  return JSON.parse(text);
}

export function runQuery(method: "GET" | "POST", path: string, parameters: Filter[] = []): Promise<Dataset> {
  const body = method === "POST" ? { parameters } : undefined;
  return request<Dataset>(method, path, body).catch((error) => ({ status: "failed", error: String(error) }));
}
