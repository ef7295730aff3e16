import { expect, test } from "vitest";
import { counter, relabel } from "../../src/exchange/share/relabel";
import { appPolicy, readOrigins } from "../../src/tools/mcp/apps/origins";
import { withAppView } from "../../src/tools/mcp/apps/view";

const APP = "https://chat.example.com";

test.each([
  ["https://api.maps.test/v1/", "https://api.maps.test"],
  ["CDN.maps.test", "https://cdn.maps.test"],
  ["wss://*.maps.test:8443", "wss://*.maps.test:8443"],
  ["*", undefined],
  ["https://*.com", undefined],
  ["https:", undefined],
  ["'self'", undefined],
  ["https://a.test; script-src *", undefined],
  ["http://chat.example.com", undefined],
  ["https://*.example.com", undefined],
])("the declared origin %j is read as %s", (declared, origin) => {
  expect(readOrigins({ connectDomains: [declared] }, APP).connect).toEqual(origin ? [origin] : []);
});

test("an allowed origin serves only for what it was declared for", () => {
  const csp = {
    connectDomains: ["https://a.test", "https://b.test"],
    frameDomains: ["https://c.test"],
  };
  const policy = appPolicy(readOrigins(csp, APP), [
    "https://a.test",
    "https://c.test",
    "https://d.test",
  ]);
  expect(policy.split("; ").filter((directive) => directive.includes("https:"))).toEqual([
    "connect-src data: blob: https://a.test",
    "frame-src https://c.test",
  ]);
});

test("what a server sent for its app alone stays out of a share", () => {
  const tool = { meta: { "ui/resourceUri": "ui://board" } };
  const result = withAppView(
    { ok: true, text: "Done" },
    tool,
    {},
    { content: [], _meta: { session: "private" } },
  );
  const messages = [{ id: "m", parentId: null, parts: [{ type: "call", result }] }];
  const share = { chat: { leafId: "m", tools: [] }, modules: [], messages };
  expect(JSON.stringify(share)).toContain("private");
  expect(JSON.stringify(relabel(share, counter("s")))).not.toContain("private");
});
