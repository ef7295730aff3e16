import { pageOf, pdf } from "../tests/support/documents";
import { topicVector } from "../tests/support/embeddings";
import { ask, button, lastAnswer, messages, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { chooseEmbedder, embeddingServer, upToDate } from "./support/embeddings";
import { chatLink, dumpDatabase, menuItem, projectRecord } from "./support/library";
import { chatRecords, seed } from "./support/seed";
import { configure, expect, test } from "./support/test";
import { callTool, resultsSent } from "./support/tool-calls";

const toolsIn = (body) => (body.tools ?? []).map((tool) => tool.function.name);
const results = (page) => page.getByRole("list", { name: "Search results" }).getByRole("link");
const file = (name, content) => ({ name, mimeType: "", buffer: Buffer.from(content) });

function storedVectors(page) {
  return page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const db = await done(indexedDB.open("whittle-vectors"));
    const count = await done(db.transaction("rows").objectStore("rows").count());
    db.close();
    return count;
  });
}

test("a model searches past chats once that is on, by words and then by meaning, and never what is private", async ({
  page,
  context,
  model,
}) => {
  const embedder = await embeddingServer(topicVector);
  await configure(context, {
    ...model.config,
    providers: [...model.config.providers, embedder.provider],
  });
  const house = chatRecords([
    "The house",
    "Go on.",
    "Should the roof be patched?",
    "We decided to replace it in May.",
  ]);
  const diary = chatRecords(["Diary", "I lie awake about the roof."]);
  await seed(page, house, diary, chatRecords(["Builders", "Welsh slate costs 9,400."]));
  await page.goto(`/c/${diary.chats[0].id}`);
  await ask(page, model, "Anyway");
  expect(toolsIn(model.bodies[0])).toEqual([]);
  await button(page, "Chat options").click();
  await menuItem(page, "Mark as private").click();
  await expect(page.getByText("This chat is private")).toBeVisible();

  await page.goto("/settings/search");
  await expect(page.getByRole("list", { name: "Private chats and projects" })).toContainText(
    "Diary",
  );
  await page.getByRole("switch", { name: "Let models search past chats" }).check();
  await page.getByRole("link", { name: "New chat" }).click();
  const query = "what did we decide about the roof?";
  model.reply({ calls: [{ name: "search_chats", args: { query } }] }, "To replace it [1].");
  await send(page, "Remind me");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  const [found] = resultsSent(model, 1);
  expect(found).toMatch(
    /^\[1\] The house .*\n.*\/c\/\w+\?m=\w+\nThe user: Should the roof.*\n.*replace it in May/,
  );
  expect(found).not.toMatch(/awake|slate/);
  await page
    .getByRole("list", { name: "Sources" })
    .getByRole("link", { name: /The house/ })
    .click();
  await expect(page).toHaveURL(new RegExp(`m=(${house.messages[2].id}|${house.messages[3].id})$`));
  await expect(messages(page).filter({ hasText: "in May" })).toBeInViewport();

  await page.goto("/settings/search");
  await chooseEmbedder(page);
  await expectAccessible(page);
  expect(embedder.texts).toContain("Welsh slate costs 9,400.");
  expect(embedder.texts.join()).not.toMatch(/awake|Diary/);
  const [sent, stored] = [embedder.texts.length, await storedVectors(page)];

  await page.goto("/s?q=any+loose+tiles");
  await button(page, "Find the most relevant").click();
  await expect(results(page)).toHaveCount(2);
  await expect(results(page).filter({ hasText: "Welsh slate" })).toBeVisible();
  await expect(page).toHaveURL(/by=relevance/);
  expect(embedder.texts.slice(sent)).toEqual(["any loose tiles"]);
  embedder.refuses = true;
  await page.getByRole("searchbox").fill("lying awake?");
  await expect(page.getByText("ranked by their words alone")).toBeVisible();
  await expect(results(page)).toHaveText([/Diary.*I lie awake/]);
  await expectAccessible(page);

  // With no search on screen, the index still follows what is deleted.
  await page.goto("/new");
  await chatLink(page, "Builders").click();
  await button(page, "Chat options").click();
  await menuItem(page, "Delete").click();
  await expect.poll(() => storedVectors(page)).toBe(stored - 2);
  await page.goto("/settings/search");
  await expect(upToDate(page)).toBeVisible();
  await page.getByLabel("Embedding service").selectOption("Off");
  await expect.poll(() => storedVectors(page)).toBe(0);
  await embedder.close();
});

test("a project's files that do not fit are searched, with its documents, and cited by file and page", async ({
  page,
  context,
  model,
}) => {
  await configure(context, model.standardConfig);
  await seed(page, projectRecord("House"));
  await page.goto("/new");
  model.reply({
    calls: [
      { name: "create_document", args: { title: "Jobs", text: "Sweep the chimney in June." } },
    ],
  });
  await ask(page, model, "Note it");
  expect(model.bodies.map((body) => toolsIn(body).includes("search_files"))).toEqual([false, true]);
  expect(await callTool(page, model, "search_files", { query: "When is the sweeping?" })).toContain(
    "documents/Jobs.md, lines 1 to 1\nSweep",
  );

  await page.goto("/p/House");
  const notes = Array.from({ length: 60 }, (_, n) =>
    file(`note-${n}.txt`, `Note ${n}.\n${"Nothing much. ".repeat(500)}`),
  );
  const long = (page) => pageOf.lines(...Array(40).fill(`${page} ${"and so on ".repeat(8)}`));
  const survey = pdf([
    long("Walls"),
    pageOf.lines("The chimney leans to the north."),
    long("Drains"),
    long("Doors"),
  ]);
  const legacy = file(
    "BOILER.TXT",
    Buffer.from(`\ufeff${"Filler.\r\n".repeat(1000)}Die Wärmepumpe brummt.\r\n`, "utf16le"),
  );
  await page
    .getByLabel("Project files")
    .setInputFiles([...notes, file("survey.pdf", survey), legacy, file("empty.txt", "")]);
  await expect(page.getByPlaceholder("Filter 62 files by name")).toBeVisible();
  await expect(page.getByRole("alert")).toContainText("“empty.txt” is empty");
  const rows = page.getByRole("list", { name: "Files" }).getByRole("listitem");
  await expect(rows).toHaveCount(20);
  await page.getByLabel("Filter the files").fill("surv");
  await expect(rows).toHaveText([/survey.pdf/]);
  await expectAccessible(page);

  await button(page, "Start a chat").click();
  await expect(page).toHaveURL(/\/new$/);
  const search = (query) => ({ name: "search_files", args: { query } });
  model.reply({ calls: [search("Is the chimney leaning?"), search("warmepumpe")] });
  await ask(page, model, "What is wrong?", "It leans [1].");
  const first = JSON.stringify(model.bodies.at(-2).messages);
  expect(first).toMatch(
    /Note 0\.[^]*no room here: [^]*survey.pdf[^]*Search them with search_files/,
  );
  expect(first).not.toContain("leans to the north");
  const [chimney, pump] = resultsSent(model, 2);
  expect(chimney).toMatch(/^\[1\] survey.pdf, page 2, lines \d+ to \d+\nThe chimney leans/);
  expect(pump).toContain("Die Wärmepumpe brummt.");
  await expect(page.getByRole("list", { name: "Sources" })).toHaveText(/survey.pdf, page 2/);
});

test("a linked folder is read as it is now, and changed only as far as the user accepts", async ({
  page,
  context,
  model,
}) => {
  await configure(context, model.standardConfig);
  // The picker is the browser's own window, so the page's private file system stands in for the disk.
  await page.addInitScript(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle("site", { create: true });
    const { queryPermission } = FileSystemHandle.prototype;
    FileSystemHandle.prototype.queryPermission = function (access) {
      return window.hasLapsed ? Promise.resolve("prompt") : queryPermission.call(this, access);
    };
    FileSystemHandle.prototype.requestPermission = async () => (
      (window.hasLapsed = false),
      "granted"
    );
  });
  const write = (files) =>
    page.evaluate(async (all) => {
      const folder = await window.showDirectoryPicker();
      for (const [name, text] of Object.entries(all))
        await new Blob([text])
          .stream()
          .pipeTo(await (await folder.getFileHandle(name, { create: true })).createWritable());
    }, files);
  const disk = () =>
    page.evaluate(async () => {
      const read = async (handle) =>
        handle.kind === "file"
          ? (await handle.getFile()).text()
          : Object.fromEntries(
              await Array.fromAsync(handle.values(), async (child) => [
                child.name,
                await read(child),
              ]),
            );
      return read(await window.showDirectoryPicker());
    });
  await seed(page, projectRecord("Site"));
  const start = {
    "plan.txt": "Open on Monday\r\nBuy paint\r\n",
    "old.txt": "Stale",
    "keep.txt": "Kept",
    ".env": "KEY=hidden",
  };
  await write(start);
  await page.goto("/p/Site");
  await button(page, "Link a folder").click();
  await expect(page.getByRole("list", { name: "Linked folder" })).toHaveText("site3 files");
  await button(page, "Start a chat").click();
  await expect(page).toHaveURL(/\/new$/);

  expect(await callTool(page, model, "search_files", { query: "opening day, key" })).toMatch(
    /^\[1\] site\/plan.txt.*\nOpen on Monday\r\nBuy paint\n\nCite/,
  );
  await write({ "plan.txt": (start["plan.txt"] = "Open on Tuesday\r\nBuy paint\r\n") });
  await page.evaluate(() => (window.hasLapsed = true));
  const reading = callTool(page, model, "read_file", { name: "site/plan.txt" });
  await button(page, "Allow access").click();
  expect(await reading).toBe("Open on Tuesday\nBuy paint");
  expect((await dumpDatabase(page)).files).toBe(0);

  const edit =
    "cd /files/site; sed -i s/Tuesday/Friday/ plan.txt; rm old.txt; mkdir -p new; echo Hi > new/a.txt; echo No > b.txt; echo X > .env; echo Y > keep.txt";
  const bash = (code) => callTool(page, model, "run_bash", { code });
  const rejected = bash(edit);
  const changes = toolCall(page, "run_bash").getByRole("list", { name: "Changes to the folder" });
  await expect(
    changes.getByRole("listitem").filter({ hasText: "plan.txt" }).locator("ins"),
  ).toHaveText("+ Open on Friday");
  await expect(changes.getByRole("listitem")).toHaveCount(5);
  await expectAccessible(page);
  await button(page, "Reject").click();
  expect(await rejected).toContain("Not changed on the disk, as the user did not accept it");
  expect(await disk()).toEqual(start);

  const accepted = bash(`cat /files/site/plan.txt; ${edit}`);
  await page.getByRole("checkbox", { name: "Include b.txt" }).uncheck();
  await write({ "keep.txt": "Edited by hand" });
  await button(page, "Accept").click();
  const outcome = await accepted;
  expect(outcome).toContain("Open on Tuesday");
  expect(outcome).toContain("someone else changed it meanwhile: site/keep.txt");
  expect(outcome).toContain("tools may not touch that path: site/.env");
  expect(await disk()).toEqual({
    "plan.txt": "Open on Friday\r\nBuy paint\r\n",
    "keep.txt": "Edited by hand",
    ".env": "KEY=hidden",
    new: { "a.txt": "Hi\n" },
  });
  await write({ "plan.txt": "Closed" });
  expect(await callTool(page, model, "read_file", { name: "site/plan.txt" })).toBe("Closed");
});
