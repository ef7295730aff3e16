import { readFileSync } from "node:fs";
import { chatStream, sse } from "../tests/support/provider-wire";
import { ask, button, lastAnswer, saveTool, send } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { chooseModel, provider, test } from "./support/providers";
import { configure, expect } from "./support/test";

/** Three pages, each black on the left, as a fax, as JPEG 2000 and as JPEG. */
const SCAN = {
  name: "scan.pdf",
  mimeType: "application/pdf",
  buffer: readFileSync("tests/fixtures/documents/pillow-scan.pdf"),
};
const RECORDING = {
  name: "talk.wav",
  mimeType: "audio/wav",
  buffer: Buffer.from("RIFF\0\0\0\0WAVEfmt \0\0\0\0"),
};

async function attach(page, file) {
  await page.getByLabel("Attach files").setInputFiles(file);
  await expect(page.getByRole("button", { name: `Remove ${file.name}` })).toBeVisible();
}

/** A provider with a list of models of which each can do one thing. It keeps what it is sent. */
async function gateway({ context, serve }, extraModels = []) {
  const sent = { chats: [], transcriptions: 0 };
  const data = ["image", "file", "audio", "text"].map((id) => ({
    id,
    architecture: { input_modalities: [id] },
  }));
  const server = await serve((request, response) => {
    if (request.method === "GET")
      return response.end(JSON.stringify({ data: [...data, ...extraModels] }));
    if (request.url.endsWith("transcriptions"))
      return response.end(JSON.stringify({ text: `Buy milk ${++sent.transcriptions}` }));
    sent.chats.push(JSON.parse(request.body).messages[0].content);
    response.end(chatStream([`Answer ${sent.chats.length}`]));
  });
  await configure(context, {
    providers: [provider("p", server.url, { models: [] })],
    autoTitle: false,
    defaultTools: [],
  });
  return sent;
}

async function askWith(page, model, count) {
  await chooseModel(page, `p/${model}`);
  await send(page, "What is in it?");
  await expect(lastAnswer(page)).toContainText(`Answer ${count}`);
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
}

test("a scan goes whole to a model that reads PDFs, and as images to one that sees", async ({
  page,
  context,
  serve,
}) => {
  const { chats } = await gateway({ context, serve });
  await page.goto("/new");
  await attach(page, SCAN);
  await askWith(page, "file", 1);
  expect(chats[0][1].file).toEqual({
    filename: "scan.pdf",
    file_data: `data:application/pdf;base64,${SCAN.buffer.toString("base64")}`,
  });

  await askWith(page, "image", 2);
  const urls = chats[1].flatMap((part) => part.image_url?.url ?? []);
  const halves = await page.evaluate(
    (all) =>
      Promise.all(
        all.map(async (url) => {
          const canvas = new OffscreenCanvas(4, 1).getContext("2d");
          canvas.drawImage(await createImageBitmap(await (await fetch(url)).blob()), 0, 0, 4, 1);
          const { data } = canvas.getImageData(0, 0, 4, 1);
          return [data[0] < 50, data[12] > 200];
        }),
      ),
    urls,
  );
  expect(halves).toEqual(Array(3).fill([true, true]));

  await askWith(page, "text", 3);
  expect(chats[2]).toContain("It has no text");
});

test("a recording is heard, or else transcribed once", async ({ page, context, serve }) => {
  const sent = await gateway({ context, serve }, [{ id: "whisper-1" }]);
  await page.goto("/new");
  await attach(page, RECORDING);
  await askWith(page, "audio", 1);
  expect(sent.chats[0][1].input_audio).toEqual({
    data: RECORDING.buffer.toString("base64"),
    format: "wav",
  });
  expect(sent.transcriptions).toBe(0);

  await askWith(page, "text", 2);
  await page.reload();
  await askWith(page, "image", 3);
  expect(sent.chats.slice(1)).toEqual(Array(2).fill(expect.stringContaining("Buy milk 1")));
});

test("a model that refuses tools answers without them, says so, and can be offered them again", async ({
  page,
  model,
}) => {
  await saveTool(page, "/** Adds. */ export function add(a: number, b: number) { return a + b; }");
  await page.goto("/new");
  const refusal = { status: 400, body: { error: { message: "small does not support tools" } } };
  model.reply(refusal, "Five");
  await send(page, "@fn:add two and three");
  await expect(lastAnswer(page)).toContainText("Five");
  await expect(lastAnswer(page).getByRole("status")).toContainText("small refused tools");
  await expectAccessible(page);

  await page.reload();
  await ask(page, model, "And again?", "Still five");
  const chat = page.url();
  await page.goto("/settings/models");
  const list = page.getByRole("list", { name: "What models refused" });
  await expect(list).toContainText("small does not support tools");
  await expectAccessible(page);
  await button(list, "Offer again").click();
  await expect(list).toBeHidden();
  await page.goto(chat);
  await ask(page, model, "Once more");
  expect(model.bodies.map((body) => "tools" in body)).toEqual([true, false, false, true]);
});

test("the picker sets the chat's reasoning effort", async ({ page, model }) => {
  await page.goto("/new");
  for (const effort of ["High effort", "Default effort"]) {
    await page.getByRole("button", { name: /^Model: / }).click();
    await page.getByRole("button", { name: / effort$/ }).click();
    await page.getByRole("menuitem", { name: effort, exact: true }).click();
    await expect(button(page, effort)).toBeVisible();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await ask(page, model, "Think", effort);
  }
  expect(model.bodies.map((body) => body.reasoning_effort)).toEqual(["high", undefined]);
});

test("a provider's search, citation and file are shown, and outlast a reload", async ({
  page,
  context,
  serve,
}) => {
  const source = { url: "https://owls.example/calls", title: "Owl calls" };
  const annotations = [
    { type: "url_citation", ...source, start_index: 0, end_index: 10 },
    { type: "container_file_citation", container_id: "c", file_id: "f", filename: "owls.csv" },
  ];
  const output = [
    { type: "web_search_call", id: "ws_1", action: { type: "search", query: "do owls hoot" } },
    { type: "message", content: [{ text: "Owls hoot.", annotations }] },
  ];
  const server = await serve((request, response) =>
    response.end(
      request.method === "GET"
        ? "owl,hoots"
        : sse({ type: "response.completed", response: { output, usage: { input_tokens: 9 } } }),
    ),
  );
  await configure(context, {
    providers: [provider("p", server.url, { protocol: "openai-responses" })],
    autoTitle: false,
  });
  await page.goto("/new");
  await send(page, "Do owls hoot?");
  const answer = lastAnswer(page);
  await expect(answer).toHaveAttribute("data-status", "done");
  await page.reload();
  for (const words of ["do owls hoot", "owls.csv", "1 search"])
    await expect(answer).toContainText(words);
  await expect(answer.getByRole("list", { name: "Sources" }).getByRole("link")).toHaveAttribute(
    "href",
    source.url,
  );
});
