import { button, lastAnswer, messages, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { configure, expect, test } from "./support/test";
import { callTool, resultsSent } from "./support/tool-calls";

const script = (code) => ({ calls: [{ name: "run_javascript", args: { code } }] });
const TOO_LONG = {
  status: 400,
  body: {
    error: {
      code: "context_length_exceeded",
      message: "The maximum context length is 8192 tokens.",
    },
  },
};

test.beforeEach(async ({ page, context, model }) => {
  await configure(context, model.standardConfig);
  await page.goto("/new");
});

test("old results give way when the request is too long, the chat shows that, and the model reads one again", async ({
  page,
  model,
}) => {
  const readAgain = (stream, body) => {
    const [, name] = /moved to the file \\"(.*?)\\"/.exec(JSON.stringify(body));
    stream.call("read_file", { name });
  };
  model.reply(
    ...["a", "b", "c"].map((letter) => script(`"${letter}".repeat(9000)`)),
    TOO_LONG,
    readAgain,
    "Finished.",
  );
  await send(page, "Work");
  await expect(lastAnswer(page)).toContainText("Finished.");
  const results = resultsSent(model, 4);
  expect(results[0].length).toBeLessThan(400);
  expect(results.slice(2)).toEqual(["c".repeat(9000), "a".repeat(9000)]);

  await expect(lastAnswer(page)).toContainText("2 set aside");
  await expect(toolCall(page, "run_javascript")).toHaveCount(0);
  await page.getByText("Ran JavaScript 3 times, read a file").click();
  await toolCall(page, "run_javascript").first().getByText("Set aside").click();
  await expect(page.getByRole("group", { name: "Result" })).toHaveText("a".repeat(9000));
  await expectAccessible(page);
});

test("a message typed during a turn is handed over at the next round", async ({ page, model }) => {
  const held = model.hold();
  model.reply("In euros, then.");
  await send(page, "Price it");
  const stream = await held.stream;
  await send(page, "Use euros");
  await button(page, "Send at the next step").click();
  await expect(page.getByText("Goes to the model at its next step")).toBeVisible();
  stream.call("run_javascript", { code: "6 * 7" });
  held.end();
  await expect(messages(page, "assistant")).toHaveText([/run_javascript/, /In euros, then./]);
  expect(model.bodies).toHaveLength(2);
  expect(model.bodies[1].messages.slice(-2).map(({ content }) => content)).toEqual([
    "42",
    "Use euros",
  ]);
});

test("a console whose flag was switched off asks, and what it writes without sending is kept from the model", async ({
  page,
  model,
}) => {
  await button(page, /^Tools: \d/).click();
  await page.getByRole("group", { name: "run_javascript" }).getByRole("switch").click();
  await button(page, "Done").click();
  model.reply(script(`await files.write("private.txt", "For my eyes")`));
  await send(page, "Write it");
  await button(page, "Run without sending").click();
  await expect(button(page, "Download private.txt")).toBeVisible();
  const read = () => callTool(page, model, "read_file", { name: "private.txt" });
  expect(await read()).toContain("There is no file");
  await button(page, "Send result").click();
  await expect(button(page, "Send result")).toBeHidden();
  expect(await read()).toBe("For my eyes");
});
