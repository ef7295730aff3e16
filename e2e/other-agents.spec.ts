import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { button, messages, saveTool, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { test } from "./support/command";
import { expect } from "./support/test";

const SOURCE = `/** Adds two numbers. */
export const add = (a: number, b: number) => \`\${a + b} from \${origin}\`;
/** Is not ticked. */
export const hidden = () => 1;`;

const SUM = { name: "add", arguments: { a: 20, b: 22 } };
const textOf = async (call) => (await call).content[0].text;

test("the official client calls a tool from the editor, over stdio and HTTP, with the configuration that Settings shows", async ({
  page,
  whittle,
}) => {
  const { url, stop } = await whittle({});
  await saveTool(page, SOURCE, `${url}/f/new`);
  await page.goto(`${url}/settings/agents`);
  await page.getByRole("switch", { name: "Serve other agents" }).check();
  await page.getByRole("checkbox", { name: "add", exact: true }).check();
  const shown = async () =>
    JSON.parse(await page.getByRole("group", { name: "Configuration" }).innerText()).mcpServers
      .whittle;
  const stdio = new Client({ name: "coder", version: "1" });
  await stdio.connect(new StdioClientTransport(await shown()));
  await expectAccessible(page);
  const names = () => stdio.listTools().then(({ tools }) => tools.map(({ name }) => name), String);
  await expect.poll(names).toEqual(["add"]);

  await page.getByRole("radio", { name: "HTTP" }).check();
  await expect.poll(shown).toHaveProperty("headers");
  const { url: endpoint, headers } = await shown();
  const http = new Client(
    { name: "coder", version: "1" },
    { versionNegotiation: { mode: "auto" } },
  );
  await http.connect(
    new StreamableHTTPClientTransport(new URL(endpoint), { requestInit: { headers } }),
  );
  expect(await textOf(http.callTool({ name: "hidden" }))).toContain("no tool named");

  const first = stdio.callTool(SUM);
  await page.getByRole("link", { name: "Review the call" }).click();
  await expect(page.getByRole("heading", { name: "Calls from coder" })).toBeVisible();
  await button(toolCall(page, "add"), "Run").click();
  // A sandbox has no origin.
  expect(await textOf(first)).toBe("42 from null");
  const second = http.callTool(SUM);
  await button(toolCall(page, "add"), "Skip").click();
  expect(await second).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining("chose not to") }],
  });

  const third = http.callTool(SUM);
  await expect(button(toolCall(page, "add"), "Run")).toBeVisible();
  const log = page.url();
  await page.goto("about:blank");
  expect(await textOf(third)).toContain("tab was closed");
  expect(await textOf(stdio.callTool(SUM))).toContain("No Whittle tab is open");
  await page.goto(log);
  await expect(messages(page).last()).toHaveAttribute("data-status", "stopped");
  await stop();
  expect(await textOf(stdio.callTool(SUM))).toContain("nothing answers");
  await Promise.all([stdio.close(), http.close()]);
});
