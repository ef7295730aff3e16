import { createMcpHandler, fromJsonSchema, McpServer } from "@modelcontextprotocol/server";
import { loopbackServer } from "../tests/support/loopback";
import { publishedServer } from "../tests/support/mcp-servers";
import { ask, button, lastAnswer, messages, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/test";
import { callTool, callTools, resultsSent } from "./support/tool-calls";

const appPanel = (page, title) => page.getByRole("group", { name: `App: ${title}` });
const inside = (panel) => panel.frameLocator("iframe").frameLocator("iframe");
const namesSent = (model) => model.bodies.at(-1).tools.map((tool) => tool.function.name);

/** Adds the servers, and opens the picker of a new chat. */
async function pickFrom(page, ...servers) {
  await page.goto("/settings/mcp");
  for (const { url } of servers) {
    await button(page, "Add a server").click();
    await page.getByLabel("Address").fill(url);
    await button(page, "Connect").click();
    await expect(page.getByRole("dialog")).toBeHidden();
  }
  await page.goto("/new");
  await page
    .getByRole("main")
    .getByRole("button", { name: /^Tools/ })
    .click();
}

async function runApproved(page, model, name) {
  model.reply({ calls: [{ name, args: {} }] }, `Ran ${name}.`);
  await send(page, "Show me");
  await button(toolCall(page, name), "Run").click();
  await expect(lastAnswer(page)).toContainText(`Ran ${name}.`);
}

/** A server on the official SDK, with whatever `register` gives it. `rewrite` may change what it sends. */
async function serverWith(name, register, rewrite = (text) => text) {
  const handler = createMcpHandler(() => {
    const server = new McpServer({ name, version: "1.0.0" });
    register(server);
    return server;
  });
  const server = await loopbackServer(async ({ method, url, headers, body }, response) => {
    const reply = await handler.fetch(
      new Request(server.url + url, { method, headers, body: body || undefined }),
    );
    response.writeHead(reply.status, Object.fromEntries(reply.headers));
    for await (const text of reply.body?.pipeThrough(new TextDecoderStream()) ?? [])
      response.write(rewrite(text));
    response.end();
  });
  return { ...server, url: `${server.url}/mcp` };
}
const saying = (text) => ({ content: [{ type: "text", text }] });

test("two published apps work in the chat, and their requests ask first", async ({
  page,
  model,
}) => {
  const servers = await Promise.all(
    ["server-basic-vanillajs", "server-budget-allocator"].map((name) => publishedServer(name)),
  );
  const site = await loopbackServer((_, response) => response.end("A page"));
  await pickFrom(page, ...servers);
  await page.getByRole("checkbox", { name: "get-time" }).check();
  await page.getByRole("checkbox", { name: "get-budget-data" }).check();
  await button(page, "Done").click();

  await runApproved(page, model, "get-time");
  const clock = appPanel(page, "Get Time");
  const time = inside(clock).locator("#server-time");
  const first = /[\d-]+T[\d:.]+Z/.exec(resultsSent(model, 1)[0])[0];
  await expect(time).toHaveText(first);
  await button(inside(clock), "Get Server Time").click();
  await expect(toolCall(clock, "get-time")).toBeVisible();
  await expectAccessible(page);
  await expect(time).toHaveText(first);
  await button(clock, "Run").click();
  await expect(time).not.toHaveText(first);
  await expect(time).toHaveText(/Z$/);

  await inside(clock).locator("#link-url").fill(site.url);
  await button(inside(clock), "Open Link").click();
  const [opened] = await Promise.all([
    page.context().waitForEvent("page"),
    button(clock, "Open").click(),
  ]);
  await expect(opened.getByText("A page")).toBeVisible();
  await opened.close();

  model.reply("Got it.");
  await button(inside(clock), "Send Message").click();
  await button(clock, "Send it").click();
  await expect(messages(page, "user").last()).toContainText("This is message text.");
  await expect(lastAnswer(page)).toContainText("Got it.");

  await runApproved(page, model, "get-budget-data");
  await page.reload();
  const budget = appPanel(page, "Get Budget Data");
  const status = inside(budget).locator("#status-bar");
  await expect(status).toContainText("$100,000 / $100,000");
  await inside(budget).getByRole("slider").first().fill("50");
  await expect(status).toContainText("Over");
  await button(budget, "Fill the window").click();
  await expect
    .poll(async () => (await budget.boundingBox()).height)
    .toBe(page.viewportSize().height);
  await button(budget, "Back to the chat").click();
  await expect(status).toContainText("Over");
  await Promise.all([...servers, site].map((server) => server.close()));
});

test("an app reaches only what it declares and the user allows, and only its own tools", async ({
  page,
  model,
  baseURL,
}) => {
  const [declared, other] = await Promise.all(
    [1, 2].map(() => loopbackServer((_, response) => response.end("Hello"))),
  );
  const ran = [];
  const uri = "ui://board";
  const text = `<p>Board</p><script>
    let count = 0;
    window.ask = (method, params) => new Promise((resolve) => {
      const id = ++count;
      addEventListener("message", ({ data }) => data.id === id && resolve(data.result ?? data.error));
      parent.postMessage({ jsonrpc: "2.0", id, method, params }, "*");
    });
    localStorage.setItem("kept", "for now");
  </script>`;
  const server = await serverWith("Boards", (server) => {
    const _meta = {
      ui: { csp: { connectDomains: [declared.url, baseURL, "*", `${other.url}; img-src *`] } },
    };
    server.registerResource("board", uri, {}, () => ({
      contents: [{ uri, mimeType: "text/html;profile=mcp-app", text, _meta }],
    }));
    const tools = {
      show: { resourceUri: uri },
      move: { visibility: ["app"] },
      wipe: { visibility: ["model"] },
    };
    for (const [name, ui] of Object.entries(tools))
      server.registerTool(name, { _meta: { ui } }, () => (ran.push(name), saying(`Did ${name}`)));
  });
  await pickFrom(page, server);
  await button(page, "Tick all").last().click();
  await button(page, "Done").click();
  await runApproved(page, model, "show");
  expect(namesSent(model)).toEqual(["show", "wipe"]);

  const panel = appPanel(page, "show");
  const inApp = (work, given) => inside(panel).getByText("Board").evaluate(work, given);
  const reaches = () =>
    inApp(
      (_, urls) =>
        Promise.all(
          urls.map((url) =>
            fetch(url, { mode: "no-cors" }).then(
              () => true,
              () => false,
            ),
          ),
        ),
      [declared.url, other.url, baseURL],
    );
  await expect(panel).toContainText(`asks to reach ${declared.url}.`);
  await button(panel, "Show it without").click();
  expect(await reaches()).toEqual([false, false, false]);
  await button(panel, "Review access").click();
  await button(panel, "Allow").click();
  expect(await reaches()).toEqual([true, false, false]);
  expect(await inApp(() => [origin, localStorage.getItem("kept")])).toEqual(["null", "for now"]);

  const call = (name) => inApp((_, name) => window.ask("tools/call", { name }), name);
  expect((await call("wipe")).isError).toBe(true);
  const skipped = call("move");
  await button(panel, "Skip").click();
  expect((await skipped).isError).toBe(true);
  const both = Promise.all([call("move"), call("move")]);
  await button(panel, "Allow for this chat").click();
  expect(await both).toMatchObject([saying("Did move"), saying("Did move")]);
  expect(ran).toEqual(["show", "move", "move"]);

  await inApp(
    (_, report) => window.ask("ui/update-model-context", report),
    saying("The card is in Done"),
  );
  await toolCall(page, "show").locator("summary").click();
  await expect(page.getByRole("group", { name: "Result" })).toContainText("The card is in Done");
  await ask(page, model, "Where is it?");
  expect(resultsSent(model, 1)[0]).toMatch(/^Did show\n[^]*The card is in Done$/);

  await inApp((_, url) => void (location.href = url), other.url);
  await expect(inside(panel).getByText("Board")).toBeHidden();
  expect(other.requests).toEqual([]);
  await button(panel, "Revoke").click();
  await expect(button(panel, "Allow")).toBeVisible();
  await Promise.all([server, declared, other].map((one) => one.close()));
});

test("300 tools fold in the picker, and the model loads the one that it needs", async ({
  page,
  model,
  context,
}) => {
  await context.route("**/config.json", (route) => route.fulfill({ json: model.standardConfig }));
  const id = { type: "string", description: "The id of the record, as a list gives it" };
  const schema = { type: "object", properties: { id, note: { type: "string" } }, required: ["id"] };
  const tools = Array.from({ length: 300 }, (_, index) => ({
    name: `task_${index}`,
    description:
      index === 217 ? "Refunds an invoice." : `Carries out the routine task number ${index}.`,
    parameters: schema,
  }));
  const inputSchema = fromJsonSchema(schema);
  const server = await serverWith("Office", (server) => {
    for (const { name, description } of tools)
      server.registerTool(name, { description, inputSchema }, () => saying(`Did ${name}`));
  });
  await pickFrom(page, server);
  await expect(page.getByRole("button", { name: "Office 0 of 300" })).toHaveAttribute(
    "aria-expanded",
    "false",
  );
  await button(page, "Tick all").last().click();
  await expect(page.getByRole("button", { name: "Office 300 of 300" })).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel("Search tools").fill("refunds");
  await page.getByRole("switch", { name: "Run automatically" }).check();
  await button(page, "Done").click();

  expect(await callTool(page, model, "find_tools", { query: "refund invoices" })).toContain(
    "task_217",
  );
  const listing = tools.map((tool) => ({ type: "function", function: tool }));
  expect(JSON.stringify(model.bodies[0]).length).toBeLessThan(JSON.stringify(listing).length / 5);
  expect(namesSent(model).filter((name) => name.startsWith("task"))).toEqual(["task_217"]);
  expect(await callTool(page, model, "task_217", { id: "1" })).toBe("Did task_217");
  await server.close();
});

test("a sound call reaches a server whose schema no validator compiles, and a long id is not rounded", async ({
  page,
  model,
}) => {
  const odd = {
    name: { type: "string", pattern: "^[\\w-.]+$" },
    owner: { $ref: "#/$defs/Missing" },
    count: { type: "integer", minimum: 0, exclusiveMinimum: true },
  };
  const inputSchema = fromJsonSchema({ type: "object", properties: { odd: {} } });
  const server = await serverWith(
    "Odd",
    (server) =>
      server.registerTool("take", { inputSchema }, (args) => saying(JSON.stringify(args))),
    (text) => text.replace('{"odd":{}}', () => JSON.stringify(odd)),
  );
  await pickFrom(page, server);
  await page.getByLabel("Search tools").fill("take odd");
  await page.getByRole("checkbox", { name: "take" }).check();
  await page.getByRole("switch", { name: "Run automatically" }).check();
  await button(page, "Done").click();

  const results = await callTools(
    page,
    model,
    ["take", '{"name":"a-b.c","owner":1234567890123456789,"count":"2"}'],
    ["take", '{"count":1234567890123456789}'],
  );
  expect(results[0]).toContain('{"name":"a-b.c","owner":"1234567890123456789","count":2}');
  expect(results[1]).toContain("more digits than a number can hold");
  await toolCall(page, "take").first().locator("summary").click();
  await expect(toolCall(page, "take").first()).toContainText('count: "2" was read as 2');
  await server.close();
});
