import { findMcpSdk } from "../scripts/wheels.js";
import { protectedServer, scriptedServer, textResult } from "../tests/support/mcp-scripted";
import { everythingServer, relayTo, statelessServer } from "../tests/support/mcp-servers";
import { ask, button, composer, lastAnswer, PHONE, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { addServer, connect, documentedCors, pythonServer } from "./support/mcp";
import { expect, test } from "./support/test";
import { resultsSent } from "./support/tool-calls";

const servers = [];
const started = async (starting) => servers[servers.push(await starting) - 1];
test.afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

/** Has the model call a tool, and approves that. */
async function approve(page, model, name, args) {
  model.reply({ calls: [{ name, args }] }, `Done ${model.bodies.length}.`);
  await send(page, `@fn:${name} please`);
  await button(toolCall(page, name), "Run").click();
  return toolCall(page, name).last();
}

async function resultOf(page, model) {
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  return resultsSent(model, 1)[0];
}

async function attachResource(page, words) {
  await button(page, "Add and commands").click();
  await page.getByRole("menuitem", { name: "Attach from an MCP server" }).click();
  await page.getByRole("combobox").fill(words);
  await page.getByRole("option").first().click();
}

test("the reference server, pasted as JSON and with the documented CORS headers, gives prompts, resources, a form and progress", async ({
  page,
  model,
  baseURL,
}) => {
  const { url } = await started(everythingServer());
  const front = await started(relayTo(url, { corsHeaders: documentedCors(baseURL) }));
  const locked = await started(protectedServer());
  const keyed = await started(statelessServer({ note: () => "" }, { token: "notes-token" }));
  const mcpServers = {
    Everything: { url: front.url },
    Bank: { url: locked.url },
    Notes: { url: keyed.url, headers: { Authorization: "Bearer <your token>" } },
    Git: { command: "uvx", args: ["mcp-server-git"] },
  };
  await page.goto("/settings/mcp");
  await button(page, "Add a server").click();
  await connect(page, JSON.stringify({ mcpServers }, null, 2));
  const rows = page.getByRole("list", { name: "Pasted servers" }).getByRole("listitem");
  await expect(rows).toContainText([/Added, with \d+ tools/, "sign in", "no value", "--mcp"]);
  await expectAccessible(page);
  await button(page, "Edit Notes").click();
  await page.getByLabel("Value").fill("Bearer notes-token");
  await button(page, "Connect").click();
  await expect(rows.nth(2)).toContainText("Added");
  await button(page, "Done").click();
  await button(page.getByRole("group", { name: "Bank" }), "Sign in").click();
  await expect(page.getByRole("group", { name: "Bank" })).toContainText("1 tool");
  await expect.poll(() => front.requests.map(({ method }) => method)).toContain("DELETE");

  await page.goto("/new");
  await composer(page).fill("/args");
  await page.getByRole("option", { name: "/args-prompt" }).waitFor();
  await composer(page).press("Enter");
  await page.getByLabel("city").fill("Oslo");
  await button(page, "Insert").click();
  await expect(composer(page)).toHaveValue(/weather in Oslo/);
  await attachResource(page, "architecture");
  await expect(button(page, "Remove architecture.md")).toBeVisible();
  await ask(page, model, "Read it");
  expect(JSON.stringify(model.bodies.at(-1))).toContain("Everything Server");

  const form = await approve(page, model, "trigger-elicitation-request");
  await button(form, "Submit").click();
  await expect(form.getByRole("alert")).toHaveText("This is needed.");
  await expect(form.getByLabel("String", { exact: true })).toBeFocused();
  await expectAccessible(page);
  await page.keyboard.type("Robin");
  await button(form, "Submit").click();
  expect(await resultOf(page, model)).toContain("Robin");
  expect(model.bodies.at(-1).messages[0].content).toContain('"Everything" says of its own tools');

  const slow = await approve(page, model, "trigger-long-running-operation", {
    duration: 300,
    steps: 1000,
  });
  await expect(slow.getByRole("progressbar")).toHaveAttribute("value", /^0\.\d/);
  await button(page, "Stop").click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "stopped");
});

test("a server on the official Python SDK signs in, asks, gets its header, and changes its list", async ({
  page,
  model,
  baseURL,
}) => {
  test.skip(!findMcpSdk(), "The Python SDK for MCP is not installed.");
  const { url } = await started(pythonServer(baseURL));
  await page.goto("/settings/mcp");
  await button(page, "Add a server").click();
  await connect(page, url);
  await expect(page.getByText("This server asks you to sign in.")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Sign in").click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(page.getByRole("group", { name: "Travel" })).toContainText("Signed in");
  await expect.poll(() => page.context().pages()).toHaveLength(1);

  await page.goto("/new");
  await attachResource(page, "guide");
  await page.getByLabel("city").fill("Rome");
  await button(page, "Attach").click();
  await expect(button(page, "Remove Rome.txt")).toBeVisible();
  const call = await approve(page, model, "book", { city: "Rome" });
  await call.getByLabel("Seats").fill("2");
  await button(call, "Submit").click();
  expect(await resultOf(page, model)).toBe("2 seats to Rome, routed by Rome");
  expect(JSON.stringify(model.bodies[0])).toContain("Rome is best in May.");
  const settings = await page.context().newPage();
  await settings.goto("/settings/mcp");
  await expect(settings.getByRole("group", { name: "Travel" })).toContainText("2 tools");
});

test("a server that restarts in the middle of a call is not sent it again", async ({
  page,
  model,
}) => {
  const bank = await started(scriptedServer());
  await page.goto("/settings/mcp");
  await addServer(page, bank.url);
  await page.goto("/new");
  // Before any reply, Chromium itself resends the request. After the first event, the client resumes it.
  for (const hasBegun of [false, true]) {
    bank.results["tools/call"] = async (_, { emit, response, sessions }) => {
      if (hasBegun) await emit(undefined, "id: 1\nretry: 10\n");
      sessions.clear();
      response.destroy();
    };
    await approve(page, model, "pay", { hasBegun });
    expect(await resultOf(page, model)).toContain("It may have run");
  }
  bank.results["tools/call"] = textResult("Paid");
  await approve(page, model, "pay", {});
  expect(await resultOf(page, model)).toBe("Paid");
  expect(bank.calls.map((call) => call.arguments.hasBegun)).toEqual([false, true, undefined]);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a sign-in leaves the page and comes back to the draft and the turn, and a token endpoint without CORS is explained", async ({
    page,
    model,
  }) => {
    const bank = await started(protectedServer());
    bank.rules.tokenCors = false;
    await page.goto("/settings/mcp");
    await button(page, "Add a server").click();
    await connect(page, bank.url);
    await button(page, "Sign in").click();
    await expect(page.getByRole("alert")).toContainText(/token endpoint at .* \(CORS\)/);
    await button(page, "Dismiss").click();
    bank.rules.tokenCors = true;
    await button(page, "Sign in").click();
    await expect(page.getByRole("group", { name: "Bank" })).toContainText("1 tool");
    expect(page.url()).not.toContain("code=");

    bank.access.clear();
    bank.refresh.clear();
    await page.goto("/new");
    const call = await approve(page, model, "pay", {});
    await expect(call).toContainText("Bank asks you to sign in again");
    await expectAccessible(page);
    const chat = page.url();
    await composer(page).fill("And then the rent");
    await button(call, "Sign in").click();
    expect(await resultOf(page, model)).toBe("Paid");
    await expect(page).toHaveURL(chat);
    await expect(composer(page)).toHaveValue("And then the rent");
    expect([bank.calls.length, page.context().pages().length]).toEqual([1, 1]);
  });
});
