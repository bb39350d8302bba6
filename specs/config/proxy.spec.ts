import { expect, test } from "@playwright/test";
import { proxyFor } from "../../src/common/proxy.js";

const BOTH = { HTTPS_PROXY: "http://secure.test:1", http_proxy: "plain.test:2" };

for (const [address, exceptions, expected] of [
  ["https://app.example.test", "", "secure.test:1"],
  ["http://app.example.test", "", "plain.test:2"],
  ["http://localhost:3000", "", undefined],
  ["https://metabase.localhost", "", undefined],
  ["http://127.0.0.2", "", undefined],
  ["http://[::1]:3000", "", undefined],
  ["https://app.example.test", "*", undefined],
  ["https://app.example.test", "other.test, .Example.test", undefined],
  ["https://app.example.test", "example.test:443", undefined],
  ["https://app.example.test", "example.test:8443", "secure.test:1"],
  ["https://myexample.test", "example.test", "secure.test:1"],
  ["http://192.0.2.7", "192.0.2.0/24", undefined],
  ["http://app.example.test", "192.0.2.0/24", "plain.test:2"],
]) {
  test(`${address} with NO_PROXY="${exceptions}" goes ${expected ? `through ${expected}` : "directly"}`, () => {
    expect(proxyFor(address, { ...BOTH, NO_PROXY: exceptions })?.host).toBe(expected);
  });
}

test("a proxy of another kind is refused, and its password is not quoted", () => {
  expect(() => proxyFor("https://app.example.test", { HTTPS_PROXY: "socks5://me:hush@proxy.test" })).toThrow(
    /^HTTPS_PROXY is not the address of an http or https proxy\.\n(?!.*hush)/,
  );
});
