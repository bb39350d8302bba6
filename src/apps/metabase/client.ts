import { hostname } from "node:os";
import type { z } from "zod";
import { limitOf } from "../../common/abort.js";
import { digestOf } from "../../common/digest.js";
import { UserError } from "../../common/user-error.js";
import { jsonOf, type Reply, send } from "../../common/http.js";

// Metabase mails the user about each sign-in from a device that it has not seen.
const DEVICE = digestOf(`mb-visual-check ${hostname()}`).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");

export interface Call {
  method?: string;
  json?: unknown;
  /** Omit it for a call that must finish even while the run is stopping. */
  signal?: AbortSignal;
  timeoutMs?: number;
}

/** Metabase's API as one user. */
export class Client {
  constructor(
    readonly url: string,
    private readonly timeoutMs: number,
    /** Headers rather than a cookie, which a browser would also send to the dev server's port. */
    readonly authHeaders: Record<string, string> = {},
  ) {}

  as(authHeaders: Record<string, string>): Client {
    return new Client(this.url, this.timeoutMs, authHeaders);
  }

  call(path: string, { method, json, signal, timeoutMs = this.timeoutMs }: Call): Promise<Reply> {
    const isJson = json !== undefined;
    return send(this.url + path, {
      method,
      headers: {
        ...this.authHeaders,
        ...(isJson && { "content-type": "application/json" }),
        cookie: `metabase.DEVICE=${DEVICE}`,
      },
      body: isJson ? JSON.stringify(json) : undefined,
      signal: limitOf(timeoutMs, signal),
    });
  }

  async get<T>(path: string, schema: z.ZodType<T>, signal: AbortSignal): Promise<T> {
    return this.parse(path, await this.call(path, { signal }), schema);
  }

  parse<T>(path: string, reply: Reply, schema: z.ZodType<T>): T {
    const parsed = schema.safeParse(jsonOf(reply));
    if (reply.status === 200 && parsed.success) return parsed.data;
    const field = parsed.error?.issues[0]?.path.join(".");
    throw this.unexpected(path, reply, reply.status === 200 ? `no usable ${field || "JSON"}` : undefined);
  }

  unexpected(path: string, { status }: Reply, what = `status ${status}`): UserError {
    return new UserError(
      `${this.url}${path} answered with ${what}.`,
      "Check that --url is Metabase's address, with any sub-path, and look in the server's log.",
    );
  }
}
