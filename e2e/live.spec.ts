import mqtt from "mqtt";
import { DEFAULT_CONFIG } from "../src/domain/site/config";
import { ask, button, composer, lastAnswer, messages, send, toolCall } from "./support/actions";
import { serveApp } from "./support/app-server";
import { expectAccessible } from "./support/axe";
import { hasMosquitto, joinAs, liveLink, liveStatus, mosquitto, receiptOf } from "./support/live";
import { test } from "./support/sync";
import { configure, expect } from "./support/test";

test.setTimeout(180_000);

/** Each message must hold its text, in this order, and there must be no other. */
const expectChat = (page, texts) =>
  expect(messages(page)).toHaveText(texts.map((text) => new RegExp(text)));

/** Three profiles, with a guest that goes offline and a relay that restarts. `topicOf` is the widest that the relay serves. */
async function holdChat({ page: host, model, profile }, relay, topicOf) {
  await ask(host, model, "Where do we meet?", "At the harbour.");
  await button(host, "Share").click();
  await host.getByLabel("Guests see you as").fill("Hana");
  await button(host, "Go live").click();
  const link = await liveLink(host).inputValue();
  await host.getByRole("radio", { name: "Ask the model" }).check();
  await button(host.getByRole("dialog"), "Close").click();
  await expect(liveStatus(host)).toHaveText("Nobody else is here.");

  const overheard = [];
  const listener = await mqtt.connectAsync(relay.url, { reconnectPeriod: 0 });
  listener.on("message", (topic, frame, { retain }) =>
    overheard.push(`${retain ? "retained" : topic} ${frame.toString("latin1")}`),
  );
  await listener.on("error", () => {}).subscribeAsync(topicOf(link));

  const [ann, ben] = [await profile(), await profile()];
  await joinAs(ann, link, "Annabel");
  await joinAs(ben, link, "Benedict");
  await expect(liveStatus(host)).toHaveText(/(Annabel and Benedict) are here/);
  await composer(ann).fill("When");
  await expect(liveStatus(ben)).toHaveText("Annabel is typing…");

  const held = model.hold();
  await send(ann, "When does it open?");
  (await held.stream).text("It opens at ");
  await expect(lastAnswer(ben)).toHaveText("It opens at");
  await expect(lastAnswer(ben)).toHaveAttribute("data-status", "streaming");
  (await held.stream).text("sunrise.");
  held.end();
  await expect(lastAnswer(ann)).toHaveAttribute("data-status", "done");
  await expect(receiptOf(ann)).toHaveText("Read");

  await ben.context().setOffline(true);
  await expect(liveStatus(ben)).toContainText("Cannot reach");
  await ben.getByRole("switch", { name: "Ask the model" }).uncheck();
  await send(ben, "Written in a tunnel");
  await expect(receiptOf(ben)).toHaveText("Not sent yet");

  await relay.stop();
  await expect(liveStatus(ann)).toContainText("Cannot reach");
  await ask(host, model, "What do we bring?", "Sandwiches.");
  await expect(receiptOf(host)).toHaveText("Not sent yet");
  await relay.start();
  await expect(lastAnswer(ann)).toHaveText("Sandwiches.");
  await expect(receiptOf(host)).toHaveText("Read");
  await ben.context().setOffline(false);

  const texts = [
    "Where do we meet",
    "At the harbour",
    "When does it open",
    "It opens at sunrise",
    "What do we bring",
    "Sandwiches",
    "Written in a tunnel",
  ];
  for (const page of [host, ann, ben]) await expectChat(page, texts);
  expect(model.bodies).toHaveLength(3);
  expect(overheard.length).toBeGreaterThan(10);
  const readable = new RegExp([...texts, "Annabel", "Benedict", "^retained", '"type"'].join("|"));
  expect(overheard.filter((frame) => readable.test(frame))).toEqual([]);
  return { host, ann, ben, link, texts };
}

test("three profiles hold a chat through the embedded relay, on a site with a password and open links", async ({
  page,
  model,
  profile,
  serve,
}) => {
  const options = {
    password: "sesame",
    openLinks: true,
    config: { ...DEFAULT_CONFIG, ...model.config },
  };
  let site = await serveApp(options);
  await serve(() => ({ close: () => site.close() }));
  const relay = {
    url: `${site.url.replace("http", "ws")}/relay`,
    stop: () => site.close(),
    start: async () =>
      void (site = await serveApp({ ...options, port: Number(new URL(site.url).port) })),
  };
  await page.goto(`${site.url}/new`);
  await page.getByLabel("Password").fill("sesame");
  await button(page, "Sign in").click();
  const roomOf = (link) => `whittle/${link.split("#")[1].split(".")[1]}`;
  const { host, ann, ben, link, texts } = await holdChat({ page, model, profile }, relay, roomOf);
  expect((await ann.request.get(`${site.url}/config.json`)).status()).toBe(401);
  await expect(ann.getByRole("alert")).toHaveCount(0);
  await expectAccessible(ann);

  await button(host, "Guests").click();
  await button(host, "Remove Benedict").click();
  await expect(ben.getByRole("alert")).toContainText("The host has removed you");
  await expect(liveLink(host)).not.toHaveValue(link);
  await expectAccessible(host);
  await button(host.getByRole("dialog"), "Close").click();
  await ask(host, model, "Only for two", "Understood.");
  await ann.reload();
  await expectChat(ann, [...texts, "Only for two", "Understood"]);
  await expect(liveStatus(ann)).toHaveText("Hana is here.");
  await expectChat(ben, texts);

  await button(host, "Guests").click();
  await button(host, "End the live chat").click();
  await expect(liveStatus(host)).toBeHidden();
  await button(ann, "Continue this chat").click();
  await expect(ann.getByLabel("Attach files")).toBeAttached();
  await expect(ann.getByRole("article", { name: "Benedict" })).toContainText("Written in a tunnel");
});

test("three profiles hold a chat through mosquitto, where a guest's call waits for the host", async ({
  page,
  model,
  profile,
  serve,
  context,
}) => {
  test.skip(!hasMosquitto, "mosquitto is not installed");
  const relay = await serve(mosquitto);
  await configure(context, { ...model.config, defaultTools: ["run_javascript"], relay: relay.url });
  await page.goto("/new");
  const { ann } = await holdChat({ page, model, profile }, relay, () => "#");

  // A second tab takes the room over.
  const host = await context.newPage();
  await host.goto(page.url());
  await expect(liveStatus(page)).toHaveText("This live chat is open in another tab.");
  model.reply({ calls: [{ name: "run_javascript", args: { code: "6 * 7" } }] }, "It is 42.");
  await send(ann, "Work it out");
  await expect(toolCall(ann, "run_javascript")).toContainText("Needs approval");
  await expect(button(ann, "Run")).toHaveCount(0);
  await expect(toolCall(host, "run_javascript")).toContainText("After a guest has written");
  await button(toolCall(host, "run_javascript"), "Run").click();
  await expect(lastAnswer(ann)).toContainText("It is 42.");
});
