import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { loopbackServer } from "../tests/support/loopback";
import { button, composer, lastAnswer, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/test";
import { resultsSent } from "./support/tool-calls";
import { allow, chooseAction, compiled, setSecret, tryTool } from "./support/tool-editor";

const hasFastApi = ["fastapi", "uvicorn", "multipart"].every((name) =>
  existsSync(`/usr/lib/python3/dist-packages/${name}`),
);

async function openDialog(page) {
  await page.goto("/f");
  await chooseAction(page, "Add from OpenAPI", "More ways to add tools");
}

async function writeAndAllow(page) {
  await button(page, "Write the module").click();
  await button(page, "Save").click();
  await expect(page).not.toHaveURL(/\/f\/new$/);
  await compiled(page);
  await allow(page);
}

test("a published document, chosen as a file, becomes tools for the ticked operations", async ({
  page,
}) => {
  const server = await loopbackServer((_, response) => response.end('{"name":"Rex"}'));
  await openDialog(page);
  const input = page.getByLabel("OpenAPI file");
  await input.setInputFiles("node_modules/@readme/oas-examples/2.0/json/petstore.json");
  await expect(page.getByRole("alert")).toContainText("Swagger 2");
  await expectAccessible(page);
  await input.setInputFiles("node_modules/@readme/oas-examples/3.0/yaml/petstore.yaml");

  await expect(button(page, "Write the module")).toBeDisabled();
  await page.getByLabel("Base address").fill(`${server.url}/v2`);
  await page.getByLabel("Key", { exact: true }).selectOption("None");
  await page.getByLabel("Search operations").fill("find pet");
  await page.getByRole("checkbox", { name: "GET /pet/{petId}" }).check();
  await expectAccessible(page);
  await writeAndAllow(page);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("get_pet_by_id");
  await expect(await tryTool(page, { petId: 7 })).toContainText("Rex");
  expect(server.requests.map(({ url }) => url)).toEqual(["/v2/pet/7"]);
  await server.close();
});

test("a FastAPI server's tools work in a chat, with its key kept from the model", async ({
  page,
  model,
}) => {
  test.skip(!hasFastApi, "Debian's python3-fastapi is not installed");
  const child = spawn("/usr/bin/python3", ["tests/fixtures/shop-api.py"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const [port] = await once(child.stdout, "data");
  await openDialog(page);
  await page.getByLabel("Address").fill(`127.0.0.1:${Number(port)}/openapi.json`);
  await button(page, "Read").click();
  await expect(page.getByLabel("Base address")).toHaveValue(`http://127.0.0.1:${Number(port)}`);
  await button(page, "Tick all").first().click();
  await page.getByRole("checkbox", { name: "POST /receipts" }).check();
  await writeAndAllow(page);
  await setSecret(page, "API_127_0_0_1_KEY", "key/of+the-shop");

  await page.goto("/new");
  await composer(page).waitFor();
  await page
    .getByLabel("Attach files")
    .setInputFiles({ name: "scan.txt", mimeType: "text/plain", buffer: Buffer.from("Two teas") });
  const body = { lines: [{ name: "tea", count: "2", size: "large" }] };
  const calls = [
    { name: "place_order", args: { body, coupons: ["a", "b"] } },
    { name: "cancel_order", args: { number: 5 } },
    { name: "add_receipt", args: { body: { scan: "scan.txt" } } },
  ];
  model.reply({ calls }, "All done.");
  await send(page, "@fn:place_order,cancel_order,add_receipt Order tea");
  for (const { name } of calls) await button(toolCall(page, name), "Run").click();
  await expect(lastAnswer(page)).toContainText("All done.");
  expect(resultsSent(model, 3)).toEqual([
    '{"order":{"lines":[{"name":"tea","count":2,"size":"large"}]},"coupons":["a","b"]}\n' +
      '[To fit the schema, body.lines.0.count: "2" was read as 2]',
    expect.stringContaining('404 Not Found: {"detail":"No order 5"}'),
    '{"name":"scan.txt","text":"Two teas","key":"[secret API_127_0_0_1_KEY]"}',
  ]);
  child.kill();
});
