import { expect, test } from "vitest";
import { packRequest } from "../../src/lib";
import { forwardFor } from "../../src/tools/sandbox/forwarded-requests";

const GRANTED = "https://granted.example";

test("a request that a tool's worker forges is checked against its origins outside the sandbox", async () => {
  const ask = async (url) => {
    const packed = await (await packRequest(new Request(url))).arrayBuffer();
    return forwardFor(packed, [GRANTED], new AbortController().signal);
  };
  for (const url of ["https://other.example/", `${GRANTED}:8443/`, `${GRANTED}.other.example/`])
    expect((await ask(url)).error).toContain("not allowed");
  expect(forwardFor(new ArrayBuffer(3), [GRANTED], new AbortController().signal).ok).toBe(false);
  // Nothing is sent until the port is read.
  (await ask(`${GRANTED}/a`)).value.close();
});
