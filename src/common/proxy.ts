// Follows HTTPS_PROXY, HTTP_PROXY and NO_PROXY, in either case. Loopback never goes through a proxy.
import { once } from "node:events";
import { type ClientRequest, type IncomingMessage, request as requestHttp, type RequestOptions } from "node:http";
import { request as requestHttps } from "node:https";
import { BlockList, isIP, type Socket } from "node:net";
import { unescape } from "node:querystring";
import { type Dispatcher, ProxyAgent } from "undici";
import { isLoopback } from "./own-code.js";
import { keepSecret } from "./secrets.js";
import { UserError } from "./user-error.js";

const agents = new Map<string, Dispatcher>();

const variable = (name: string, env: NodeJS.ProcessEnv) => (env[name.toLowerCase()] || env[name] || "").trim();

export const hasProxy = () => ["HTTPS_PROXY", "HTTP_PROXY"].some((name) => variable(name, process.env));

/** Returns undefined for an address that is reached directly. */
export function proxyFor(address: string | URL, env = process.env): URL | undefined {
  const url = new URL(address);
  const isSecure = /^(https|wss):$/.test(url.protocol);
  const name = isSecure ? "HTTPS_PROXY" : "HTTP_PROXY";
  const value = variable(name, env);
  if (!value || isLoopback(url.hostname)) return undefined;
  const [host, port] = [url.hostname.replace(/^\[|\]$/g, ""), url.port || (isSecure ? "443" : "80")];
  const exceptions = variable("NO_PROXY", env)
    .toLowerCase()
    .split(/[\s,]+/);
  if (exceptions.some((exception) => covers(exception, host, port))) return undefined;

  const proxy = URL.parse(value.includes("://") ? value : `http://${value}`);
  // The value is not quoted, because it may hold a password.
  if (!proxy || !/^https?:$/.test(proxy.protocol)) {
    throw new UserError(
      `${name} is not the address of an http or https proxy.`,
      `Write it like http://proxy.example.test:3128, or add ${url.hostname} to NO_PROXY.`,
    );
  }
  keepSecret(unescape(proxy.password));
  return proxy;
}

/** An entry of NO_PROXY is `*`, a range such as 10.0.0.0/8, or a host with its subdomains and an optional port. */
function covers(exception: string, host: string, port: string): boolean {
  if (exception === "*" || exception === host) return true;
  const [, network = "", bits] = /^(.+)\/(\d+)$/.exec(exception) ?? [];
  if (isIP(network)) {
    const [range, family] = [new BlockList(), isIP(network) === 6 ? ("ipv6" as const) : ("ipv4" as const)];
    range.addSubnet(network, Math.min(Number(bits), family === "ipv6" ? 128 : 32), family);
    return range.check(host, family);
  }
  const [, name, ownPort = port] = /^[*.[]*(.+?)\]?(?::(\d+))?$/.exec(exception) ?? [];
  return ownPort === port && (host === name || host.endsWith(`.${name}`));
}

/** The dispatcher for undici's requests to this address. Returns undefined if they need no proxy. */
export function proxyAgentFor(address: string | URL): Dispatcher | undefined {
  const proxy = proxyFor(address);
  if (!proxy) return undefined;
  if (!agents.has(proxy.href)) {
    // Many proxies allow tunnels to port 443 only, so plain HTTP is forwarded instead.
    const options = { uri: proxy.origin, token: authorizationOf(proxy), proxyTunnel: false, headersTimeout: 0 };
    agents.set(proxy.href, new ProxyAgent(options));
  }
  return agents.get(proxy.href);
}

/** A request to the proxy itself. Its `path` is a whole address, or the host and port of a tunnel. */
export function askProxy(proxy: URL, { headers, ...options }: RequestOptions): ClientRequest {
  const authorization = authorizationOf(proxy);
  return (proxy.protocol === "https:" ? requestHttps : requestHttp)(proxy.origin, {
    ...options,
    headers: { ...headers, ...(authorization && { "proxy-authorization": authorization }) },
    agent: false,
  });
}

/** @param target A host and port, such as `example.test:443`. */
export async function openTunnel(proxy: URL, target: string): Promise<Socket> {
  const asking = askProxy(proxy, { method: "CONNECT", path: target, headers: { host: target } }).end();
  const [{ statusCode }, socket, head] = (await once(asking, "connect")) as [IncomingMessage, Socket, Buffer];
  if (statusCode !== 200) {
    socket.destroy();
    throw new Error(`the proxy at ${proxy.host} answered with status ${statusCode}`);
  }
  socket.unshift(head);
  return socket;
}

function authorizationOf({ username, password }: URL): string | undefined {
  return username ? `Basic ${Buffer.from(unescape(`${username}:${password}`)).toString("base64")}` : undefined;
}
