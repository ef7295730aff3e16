import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { readServersFile } from "../../server/local/servers-file";
import { fetchAsApp, testFolder, testSite } from "../support/site";

const MOODY = {
  name: "my files",
  command: process.execPath,
  args: [fileURLToPath(new URL("../fixtures/stdio-server.js", import.meta.url))],
  env: { KEY: "sk-very-secret" },
  cwd: ".",
};

async function connect(site) {
  const client = new Client(
    { name: "tab", version: "1" },
    { versionNegotiation: { mode: "auto" }, capabilities: { elicitation: {} } },
  );
  client.setRequestHandler("elicitation/create", () => ({ action: "decline" }));
  const url = new URL(`${site.url}/local/mcp/my%20files`);
  await client.connect(new StreamableHTTPClientTransport(url, { fetch: fetchAsApp }));
  onTestFinished(() => client.close());
  return async (name, options) =>
    JSON.parse((await client.callTool({ name, arguments: {} }, options)).content[0].text);
}

/** A process that has ended may stay as a zombie until its new parent collects it. */
const isRunning = (pid) =>
  /^[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid]).stdout.toString().trim());

describe("a program", () => {
  beforeEach(() => {
    const quiet = vi.spyOn(console, "error").mockImplementation(() => {});
    return () => quiet.mockRestore();
  });

  test("is shared by two tabs, asks and reports to the right one, and starts again after a crash", async () => {
    vi.stubEnv("ACCESS_PASSWORD", "sesame");
    onTestFinished(() => vi.unstubAllEnvs());
    const site = await testSite({ programs: [MOODY] });
    const [one, two] = await Promise.all([connect(site), connect(site)]);
    const { pid, env } = await one("about");
    expect(env.KEY).toBe("sk-very-secret");
    expect(env).not.toHaveProperty("ACCESS_PASSWORD");
    expect((await two("about")).pid).toBe(pid);
    expect(await two("ask")).toEqual({ action: "decline" });

    const stop = new AbortController();
    await expect(
      one("wait", { signal: stop.signal, onprogress: () => stop.abort() }),
    ).rejects.toThrow();
    await expect.poll(async () => (await two("about")).cancelled).toBe(1);

    await expect(one("crash")).rejects.toThrow(
      /“my files” stopped with exit code 3\. It wrote:\n[^]*Error: the key \[KEY\] is bad/,
    );
    expect((await two("about")).pid).not.toBe(pid);
  });

  test("that speaks only the later protocol works too", async () => {
    const site = await testSite({ programs: [{ ...MOODY, args: [...MOODY.args, "modern"] }] });
    expect(await (await connect(site))("about")).toHaveProperty("pid");
  });

  test.each([
    [{ command: "no-such-program" }, "“no-such-program” was not found"],
    [{ cwd: "/no/such/folder" }, "/no/such/folder does not exist"],
    [{ args: ["no-such-file.js"] }, "Cannot find module"],
  ])("that cannot start says why: %j", async (change, words) => {
    const site = await testSite({ programs: [{ ...MOODY, ...change }] });
    await expect(connect(site)).rejects.toThrow(words);
  });

  test.skipIf(spawnSync("ps").status !== 0)(
    "ends with the server, and so does what it started",
    async () => {
      const site = await testSite({ programs: [MOODY] });
      const call = await connect(site);
      const pids = [(await call("about")).pid, await call("linger")];
      expect(pids.map(isRunning)).toEqual([true, true]);
      await site.close();
      await expect.poll(() => pids.map(isRunning)).toEqual([false, false]);
    },
  );
});

describe("the file", () => {
  const read = (content, env = {}) => {
    const folder = testFolder({ "mcp.json": content });
    return { folder, ...readServersFile(join(folder, "mcp.json"), env) };
  };

  test("is read as other apps write it", () => {
    const text = `\ufeff{ // mine\r\n "servers": { "a": { "command": "~/bin/a", "cwd": "sub",
      "args": ["\${workspaceFolder}", 3, "\${NONE:-x}"], "env": { "K": "\${env:KEY}" }, }, } }`;
    const { folder, value } = read(Buffer.from(text, "utf16le"), { KEY: "k" });
    expect(value.programs).toEqual([
      {
        name: "a",
        command: `${homedir()}/bin/a`,
        args: [folder, "3", "x"],
        env: { K: "k" },
        cwd: join(folder, "sub"),
      },
    ]);
  });

  test("names each entry that it leaves out, and keeps the others", () => {
    const mcpServers = {
      good: { command: "a" },
      off: { command: "a", disabled: true },
      remote: { url: "https://example.com/mcp" },
      flat: { command: "a", args: "-y b" },
      unset: { command: "a", env: { K: "${KEY}" } },
    };
    const { programs, notes } = read(JSON.stringify({ mcpServers })).value;
    expect(programs.map(({ name }) => name)).toEqual(["good"]);
    expect(notes.join("\n")).toMatch(
      /“remote”.*settings.*\n.*“flat”.*list.*\n.*“unset”.*KEY is not set/,
    );
  });

  test.each([
    ["{ mcpServers", "not valid JSON"],
    ["[]", "mcpServers"],
    ['{ "mcpServers": { "a": {} } }', "needs a “command”"],
  ])("%s is refused", (content, words) => expect(read(content).error).toContain(words));
});
