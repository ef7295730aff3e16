import { everythingServer, relayTo, statelessServer } from "../tests/support/mcp-servers";
import { button, lastAnswer, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { connect } from "./support/mcp";
import { expect, test } from "./support/test";

const lastResult = (model) => model.bodies.at(-1).messages.at(-1).content;

test("servers of both generations join the picker, with approval and automatic runs", async ({
  page,
  model,
}) => {
  const everything = await everythingServer();
  const notes = await statelessServer(
    { note: ({ text }) => `Noted: ${text}` },
    { token: "notes-token" },
  );
  await page.goto("/settings/mcp");
  await button(page, "Add a server").click();
  await connect(page, everything.url);
  await expect(page.getByRole("dialog")).toBeHidden();
  await button(page, "Add a server").click();
  await connect(page, notes.url);
  await expect(page.getByRole("alert")).toContainText("wants credentials");
  await button(page, "Add a header").click();
  await page.getByLabel("Value").fill("Bearer notes-token");
  await expectAccessible(page);
  await connect(page, notes.url);
  await page.getByRole("group", { name: "Notes" }).getByText("1 tool").click();
  await expectAccessible(page);

  await page.goto("/new");
  await page
    .getByRole("main")
    .getByRole("button", { name: /^Tools/ })
    .click();
  await page.getByRole("checkbox", { name: "get-sum" }).check();
  await page.getByRole("searchbox", { name: "Search tools" }).fill("runs note");
  await page.getByRole("checkbox", { name: "note" }).check();
  await page.getByRole("switch", { name: "Run automatically" }).check();
  await expectAccessible(page);
  await button(page, "Done").click();

  model.reply({ calls: [{ name: "get-sum", args: { a: 20, b: 22 } }] }, "It is 42.");
  await send(page, "Add them");
  await button(toolCall(page, "get-sum"), "Run").click();
  await expect(lastAnswer(page)).toContainText("It is 42.");
  expect(lastResult(model)).toContain("20 and 22 is 42");

  model.reply({ calls: [{ name: "note", args: { text: "42" } }] }, "Written down.");
  await send(page, "Note it");
  await expect(lastAnswer(page)).toContainText("Written down.");
  expect(lastResult(model)).toBe("Noted: 42");
  everything.close();
  await notes.close();
});

test("a server without CORS, and the same server stopped, get different explanations", async ({
  page,
  baseURL,
}) => {
  const server = await statelessServer({}, { cors: false });
  await page.goto("/settings/mcp");
  await button(page, "Add a server").click();
  await connect(page, server.url);
  await expect(page.getByRole("alert")).toContainText(
    `(CORS). The server must allow the origin ${baseURL}`,
  );
  await server.close();
  await button(page, "Connect").click();
  await expect(page.getByRole("alert")).toContainText("did not answer");
});

test("a server that hides its session id from the page is told to expose it", async ({ page }) => {
  const server = await everythingServer();
  const front = await relayTo(server.url, { hide: "access-control-expose-headers" });
  await page.goto("/settings/mcp");
  await button(page, "Add a server").click();
  await connect(page, front.url);
  await expect(page.getByRole("alert")).toContainText(
    "Access-Control-Expose-Headers: Mcp-Session-Id",
  );
  server.close();
  await front.close();
});
