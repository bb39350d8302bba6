// All traffic to the dev server. It follows no redirect, and carries no credentials but its own origin's basic authentication.
import type { Socket } from "node:net";
import { Agent, buildConnector, type Dispatcher, request, WebSocket } from "undici";
import { basicAuthFor } from "../common/basic-auth.js";
import { parseJson } from "../common/json.js";
import { openTunnel, proxyAgentFor, proxyFor } from "../common/proxy.js";
import { codeOf, isDiskFull, messageOf, UserError } from "../common/user-error.js";
import { DevServerProblem } from "./build.js";

// A dev server holds requests for as long as it builds, so time limits are left to the caller's signal.
const dispatcher = new Agent({ headersTimeout: 0, connections: 6 });

export type Reply = Dispatcher.ResponseData;

/** Sends a request and reads its reply. Throws the signal's reason, or a UserError if the connection fails. */
export async function ask<T>(
  url: URL,
  options: {
    method?: "GET" | "HEAD";
    headers?: Record<string, string>;
    signal: AbortSignal | undefined;
    isEndless?: boolean;
  },
  read: (reply: Reply) => T | Promise<T>,
): Promise<T> {
  try {
    // Give each request its own signal, because Node warns of a leak if many listen to one.
    const signal = options.signal && AbortSignal.any([options.signal]);
    const reply = await request(url, {
      ...options,
      headers: { ...basicAuthFor(url), ...options.headers },
      signal,
      dispatcher: proxyAgentFor(url) ?? dispatcher,
      bodyTimeout: options.isEndless ? 0 : undefined,
    });
    const result = await read(reply);
    await reply.body.dump();
    return result;
  } catch (error) {
    options.signal?.throwIfAborted();
    // A reader that saves the reply can fail for its own reasons, such as a full disk.
    if (error instanceof UserError || isDiskFull(error)) throw error;
    throw serverDown(url.origin, error);
  }
}

export function serverDown(origin: string, cause: unknown): UserError {
  const reason = codeOf(cause) ?? messageOf(cause);
  const problem = `The dev server at ${origin} is not answering (${reason}).`;
  return /CERT|SIGNATURE/.test(reason)
    ? new UserError(problem, "Set NODE_EXTRA_CA_CERTS to the file of its certificate authority.", { cause })
    : new DevServerProblem("start", problem, "Start it, and run again.", { cause });
}

export interface SocketOptions {
  protocols?: string[];
  headers?: Record<string, string>;
  /** Gets each frame that is JSON. */
  onMessage(message: unknown): void;
  /** Called when a socket that had opened is lost. */
  onLost(): void;
}

/** Resolves to a function that closes the socket, or to undefined if the server does not accept it. */
export function openSocket(url: URL, options: SocketOptions, signal: AbortSignal): Promise<(() => void) | undefined> {
  // Destroy the connection on close. The closing handshake would keep our process alive while the server is busy.
  let connection: Socket | null | undefined;
  const connect = connectorFor(url);
  const agent = new Agent({
    connect: (target, done) =>
      connect(target, (...result) => {
        connection = result[1];
        done(...result);
      }),
  });
  const socket = new WebSocket(url, {
    protocols: options.protocols,
    headers: { ...basicAuthFor(url), ...options.headers },
    dispatcher: agent,
  });

  return new Promise((resolve) => {
    let open = false;
    const close = () => {
      open = false;
      signal.removeEventListener("abort", close);
      connection?.destroy();
      void agent.destroy();
      resolve(undefined);
    };
    if (signal.aborted) return close();
    signal.addEventListener("abort", close);
    socket.addEventListener("open", () => {
      open = true;
      signal.removeEventListener("abort", close);
      resolve(close);
    });
    socket.addEventListener("message", ({ data }) => {
      const message = parseJson(String(data));
      if (message !== undefined) options.onMessage(message);
    });
    for (const end of ["error", "close"]) {
      socket.addEventListener(end, () => {
        const lost = open;
        close();
        if (lost) options.onLost();
      });
    }
  });
}

function connectorFor(url: URL): buildConnector.connector {
  const [direct, proxy] = [buildConnector({}), proxyFor(url)];
  if (!proxy) return direct;
  const isSecure = url.protocol === "https:";
  return (target, done) =>
    void openTunnel(proxy, `${url.hostname}:${url.port || (isSecure ? 443 : 80)}`).then(
      (tunnel) => (isSecure ? direct({ ...target, httpSocket: tunnel }, done) : done(null, tunnel)),
      (error: Error) => done(error, null),
    );
}
