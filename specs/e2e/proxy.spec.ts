import { once } from "node:events";
import { createServer } from "node:http";
import { expect } from "@playwright/test";
import { ONE_SHOT, test } from "../support/cli.js";
import { documentOf, startSite } from "../support/site.js";

test("the runner and the browser use the proxy, but not for loopback", async ({ cli }) => {
  // It answers by itself and refuses tunnels, so nothing leaves the machine.
  const seen = [];
  const note = ({ method, url, headers }) =>
    seen.push({ what: `${method} ${url}`, agent: headers["user-agent"], token: headers["proxy-authorization"] });
  const proxy = createServer((request, response) => {
    note(request);
    response.writeHead(200, { "content-type": "text/html" }).end(documentOf("Remote"));
  }).on("connect", (request, socket) => {
    note(request);
    socket.on("error", () => {}).end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const local = await startSite({ "/": 'Local <img src="https://cdn.invalid/logo.png" alt="">' });
  const address = `http://me:pass%40word@127.0.0.1:${proxy.address().port}`;
  const env = { http_proxy: address, https_proxy: address, no_proxy: "", NO_PROXY: "" };
  try {
    const { report } = await cli.run(["/", "--url", local.url, "--before-url", "http://app.invalid", ...ONE_SHOT], {
      env,
    });

    expect(report.comparisons[0].causes).toContainEqual(expect.objectContaining({ before: "Remote", after: "Local" }));
    const ofApp = seen.filter(({ what }) => what === "GET http://app.invalid/");
    expect(new Set(ofApp.map(({ agent = "" }) => agent.includes("Chrome")))).toEqual(new Set([false, true]));
    expect(seen.map(({ what }) => what)).toContain("CONNECT cdn.invalid:443");
    expect(seen.filter(({ what }) => what.includes("127.0.0.1"))).toEqual([]);
    expect(ofApp.map(({ token }) => token)).toEqual(ofApp.map(() => `Basic ${btoa("me:pass@word")}`));
  } finally {
    local.stop();
    proxy.close().closeAllConnections();
  }
});
