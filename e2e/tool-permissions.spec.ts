import { loopbackServer } from "../tests/support/loopback";
import { button, composer, lastAnswer, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { configure, expect, test } from "./support/test";
import {
  allow,
  chooseAction,
  saveSource,
  setSecret,
  toolSource,
  tryTool,
} from "./support/tool-editor";

const SECRET = "s3cret-value-123";

test("a tool reaches its granted origin with its secret, and a second one only once that is allowed", async ({
  page,
}) => {
  const echo = ({ headers }, response) => response.end(`got ${headers.authorization}`);
  const [first, second] = [await loopbackServer(echo), await loopbackServer(echo)];
  const source = (files) => `import { secret } from "whittle";
export const permissions = { network: ["${first.url}"], secrets: ["KEY"], files: ${files} };
/** Calls a server. */
export const call = async (url: string) => (await fetch(url, { headers: { authorization: secret("KEY") } })).text();`;

  await page.goto("/f/new");
  await saveSource(page, source(false));
  const request = page.getByRole("group", { name: "Permission request" });
  await expect(request).toContainText(`Connect to ${first.url}`);
  await expectAccessible(page);
  await expect(await tryTool(page, { url: first.url })).toContainText("may not read the secret");
  expect(first.requests).toEqual([]);

  await allow(page);
  await expect(await tryTool(page, { url: first.url })).toContainText("KEY is not set");
  await setSecret(page, "KEY", SECRET);
  await expect(await tryTool(page, { url: first.url })).toContainText("got [secret KEY]");
  expect(first.requests.at(-1).headers.authorization).toBe(SECRET);
  await expect(await tryTool(page, { url: second.url })).toContainText(
    `blocked from ${second.url}`,
  );
  expect(second.requests).toEqual([]);
  await button(page, `Allow this site: ${second.url}`).click();
  await expect(page.getByText("is allowed now")).toBeVisible();
  await expect(await tryTool(page, { url: second.url })).toContainText("got [secret KEY]");

  await saveSource(page, source(true));
  await expect(request.getByRole("listitem")).toHaveText([/Read and write the files/]);
  await button(page, `Revoke ${first.url}`).click();
  await expect(request.getByRole("listitem")).toHaveCount(2);
  await expect(await tryTool(page, { url: first.url })).not.toContainText("got");
  expect(first.requests).toHaveLength(1);

  await page.goto("/settings/secrets");
  const row = page.getByRole("list", { name: "Secrets" }).getByRole("listitem");
  await expect(row).toContainText("Granted to call");
  await button(page, "Delete KEY").click();
  await expect(row).toContainText("Not set");
  await button(page, "Undo").click();
  await button(page, "Replace KEY").click();
  await expect(page.getByLabel("Value")).toHaveValue("");
  await expectAccessible(page);
  await Promise.all([first.close(), second.close()]);
});

test("a remote module is shown first, stored as shown, and loses its rights when it is updated", async ({
  page,
  context,
}) => {
  const module = (word) =>
    `export const permissions = { files: true };\n/** Says a word. */\nexport const say = () => "${word}";`;
  let published = module("first");
  const host = await loopbackServer((_, response) => response.end(published));
  const closed = await loopbackServer((_, response) => response.end(published), { cors: false });
  await configure(context, { gistBase: host.url });

  await page.goto("/f/someone/abc123");
  await expect(page.getByRole("group", { name: "Source" })).toContainText("first");
  await expectAccessible(page);
  published = module("second");
  await button(page, "Add tool").click();
  await expect(toolSource(page)).toContainText("first");
  const autoRun = page.getByRole("switch", { name: "Run automatically" });
  await expect(autoRun).not.toBeChecked();
  await autoRun.check();
  await allow(page);
  const address = page.url();

  await page.goto("/f");
  await button(page, "Add from URL").click();
  await page.getByLabel("Address").fill(`${closed.url}/tool.ts`);
  await button(page, "Review").click();
  await expect(page.getByRole("alert")).toContainText("CORS");
  await button(page, "Cancel").click();
  await page.getByLabel("Address").fill(`${host.url}/someone/abc123/raw`);
  await button(page, "Review").click();
  await expect(page).toHaveURL(address);
  expect(host.requests.map(({ url }) => url)).toEqual(["/someone/abc123/raw"]);

  await chooseAction(page, "Check for an update");
  await expect(page.getByRole("insertion")).toContainText("second");
  await expectAccessible(page);
  await button(page, "Update").click();
  await expect(toolSource(page)).toContainText("second");
  await expect(autoRun).not.toBeChecked();
  await expect(button(page, "Allow")).toBeEnabled();
  await Promise.all([host.close(), closed.close()]);
});

test("in a chat, a module from an address is reviewed, then granted its rights on the call", async ({
  page,
  model,
}) => {
  const api = await loopbackServer((_, response) => response.end("sunny"));
  const host = await loopbackServer((_, response) =>
    response.end(`export const prompt = "Prefer sky.";
export const permissions = { files: true };
/** The weather. */
export const sky = async () => (await fetch("${api.url}")).text();`),
  );
  await page.goto("/new");
  model.reply({ calls: [{ name: "sky" }] }, "I was blocked.");
  await composer(page).fill(`@fn-url:${host.url}/sky.ts how is it outside?`);
  await button(page, "Send").click();
  await expect(page.getByRole("dialog")).toContainText("Prefer sky.");
  expect(model.bodies).toEqual([]);
  await button(page, "Add tool").click();

  await allow(page);
  await button(toolCall(page, "sky"), "Run").click();
  await expect(lastAnswer(page)).toContainText("I was blocked.");
  expect(model.bodies[0].messages[0].content).toContain("Prefer sky.");
  expect(api.requests).toEqual([]);
  await button(page, `Allow this site: ${api.url}`).click();

  model.reply({ calls: [{ name: "sky" }] }, "```ts\nconst fromChat = () => 1;\n```");
  await send(page, "Again");
  await button(page, "Run").click();
  await button(page, "Save as tool").click();
  expect(model.bodies.at(-1).messages.at(-1).content).toBe("sunny");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("fromChat");
  await Promise.all([api.close(), host.close()]);
});
