import { button, composer, lastAnswer, send, toolCall } from "./support/actions";
import { chatRecords, seed } from "./support/seed";
import { expect, test } from "./support/test";
import { moduleRecord, resultsSent } from "./support/tool-calls";

const SOURCE = `export const prompt = "Use add for sums.";
export function add(a: number, b: number) { return a + b; }
export async function wait() { await new Promise(() => {}); }`;

async function openChat(page) {
  const records = chatRecords(["Hello", "Hi"]);
  await seed(page, records, { modules: [{ ...moduleRecord(SOURCE), autoRun: [] }] });
  await page.goto(`/c/${records.chats[0].id}`);
}

const add = (a, b) => ({ name: "add", args: { a, b } });

test("parallel calls are run, edited and skipped after a reload, and the flag holds for the next round", async ({
  page,
  model,
}) => {
  await openChat(page);
  await composer(page).pressSequentially("@ad");
  await expect(page.getByRole("option").first()).toContainText("add");
  await composer(page).press("Enter");
  await expect(composer(page)).toHaveValue("@fn:add ");

  const held = model.hold();
  await composer(page).press("Enter");
  const stream = await held.stream;
  stream.call("add", '{"a":41');
  const calls = toolCall(page, "add");
  await expect(calls.getByText('{"a":41')).toBeVisible();
  stream.delta({ tool_calls: [{ index: 0, function: { arguments: ',"b":1}' } }] });
  stream.call("add", { a: 1, b: 1 });
  stream.call("add", { a: 2, b: 2 });
  held.end();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "waiting");
  expect(model.bodies[0].tool_choice).toMatchObject({ function: { name: "add" } });
  expect(model.bodies[0].messages[0].content).toBe("Use add for sums.");

  await page.reload();
  await button(calls.nth(1), "Edit arguments").click();
  await calls.nth(1).getByRole("textbox").fill('{"a":"x","b":1}');
  await button(calls.nth(1), "Run").click();
  await expect(calls.nth(1).getByRole("alert")).toBeVisible();
  await calls.nth(1).getByRole("textbox").fill('{"a":10,"b":1}');
  await button(calls.nth(1), "Run").click();
  await button(calls.nth(2), "Skip").click();
  model.reply({ calls: [add(3, 4)] }, "All done");
  await button(calls.nth(0), "Run automatically").click();

  await expect(lastAnswer(page)).toContainText("All done");
  expect(resultsSent(model, 4)).toEqual(["42", "11", expect.stringContaining("not to run"), "7"]);
  expect(model.bodies[1].tool_choice).toBeUndefined();
});

test("a result that is run without sending is shown, kept from the model, and can be sent later", async ({
  page,
  model,
}) => {
  await openChat(page);
  await button(page, "Tools").click();
  await page.getByRole("checkbox", { name: "add", exact: true }).check();
  await button(page, "Done").click();
  model.reply({ calls: [add(1000, 337)] }, "Thanks");
  await send(page, "Add them");
  await button(page, "Run without sending").click();
  await expect(toolCall(page, "add").getByText("1337")).toBeVisible();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  expect(model.bodies).toHaveLength(1);

  await button(page, "Send result").click();
  await expect(lastAnswer(page)).toContainText("Thanks");
  expect(resultsSent(model, 1)).toEqual(["1337"]);
});

test("Stop ends a running tool at once, and the next request answers every call", async ({
  page,
  model,
}) => {
  await openChat(page);
  model.reply({ calls: [{ name: "wait" }, add(1, 2), { name: "nope" }] }, "Fine");
  await send(page, "@fn:wait,add,absent please");
  await expect(page.getByRole("alert")).toContainText("No tool is named absent");
  await button(toolCall(page, "wait"), "Run").click();
  await button(page, "Stop").click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "stopped");

  await send(page, "Never mind");
  await expect(lastAnswer(page)).toContainText("Fine");
  const stopped = expect.stringContaining("stopped");
  expect(resultsSent(model, 3)).toEqual([
    stopped,
    stopped,
    expect.stringContaining("no tool named"),
  ]);
});
