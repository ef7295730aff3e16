import { findSeaweed } from "../scripts/seaweed.js";
import { button } from "./support/actions";
import { s3Server, seaweedServer } from "./support/s3-servers";
import { chatRecords, seed } from "./support/seed";
import { apacheServer, hasApache } from "./support/storage-servers";
import { chatLinks, connect, fillSetup, syncNow, test } from "./support/sync";
import { expect } from "./support/test";

/** Has the storage test print its CORS rule, and gives the server exactly that. */
async function pasteCorsRule(page, server, caption) {
  await fillSetup(page, server);
  await button(page, "Test storage").click();
  await expect(page.getByRole("alert")).toContainText("does not allow requests from this site");
  await server.allow(await page.getByRole("figure", { name: caption }).locator("pre").innerText());
  await button(page, "Test storage").click();
  await expect(page.getByText("The storage works")).toBeVisible();
}

async function expectTwoWaySync(one, two, server) {
  await seed(one, chatRecords(["From the first", "Yes"]));
  await one.reload();
  await connect(one, server);
  await seed(two, chatRecords(["From the second", "Yes"]));
  await connect(two, server);
  await button(two, "Rebuild").click();
  await expect(two.getByText("The storage was rebuilt.")).toBeVisible();
  await syncNow(one);
  for (const page of [one, two])
    await expect(chatLinks(page)).toHaveText([/From the second/, /From the first/]);
}

test("two profiles sync through s3rver with the CORS rule that the app prints, past a listing of 1,000 objects", async ({
  page,
  profile,
  serve,
}) => {
  const server = await serve(s3Server);
  await pasteCorsRule(page, server, "S3");
  // These sort before any segment, and so push all of those onto the second page.
  const log = `${server.fields.Address}/whittle-sync/log`;
  for (let batch = 0; batch < 50; batch++) {
    const names = Array.from({ length: 20 }, (_, index) => `-${batch}-${index}`);
    await Promise.all(names.map((name) => fetch(`${log}/${name}`, { method: "PUT", body: "x" })));
  }
  const second = await profile();
  const nextPage = second.waitForRequest(/&marker=/, { timeout: 0 });
  await expectTwoWaySync(page, second, server);
  await nextPage;

  // An idle poll reads the header and two pages of the listing, for one preflight.
  const devtools = await page.context().newCDPSession(page);
  const methods = [];
  devtools.on("Network.requestWillBeSent", ({ request }) => {
    if (request.url.includes("whittle-sync")) methods.push(request.method);
  });
  await syncNow(page);
  await devtools.send("Network.enable");
  await syncNow(page);
  await expect.poll(() => methods.length).toBeGreaterThan(3);
  expect(methods.slice(0, 4).sort()).toEqual(["GET", "GET", "GET", "OPTIONS"]);
});

test("two profiles sync through SeaweedFS, which checks signatures, though one's clock is an hour slow", async ({
  page,
  profile,
  serve,
}) => {
  test.skip(!findSeaweed(), "Put SeaweedFS's weed on PATH to run this.");
  const server = await serve(seaweedServer);
  await pasteCorsRule(page, server, "S3");
  await fillSetup(page, server, { "Secret access key": "wrong" });
  await button(page, "Connect").click();
  await expect(page.getByRole("alert")).toContainText("Check the credentials");

  const slow = await profile();
  await slow.clock.setSystemTime(Date.now() - 60 * 60_000);
  const refused = slow.waitForResponse((response) => response.status() === 403, { timeout: 0 });
  await expectTwoWaySync(page, slow, server);
  await refused;
});

test("two profiles sync through Apache with the CORS rule that the app prints", async ({
  page,
  profile,
  serve,
}) => {
  test.skip(!hasApache && process.env.CI !== "true", "Install Debian's apache2-bin to run this.");
  expect(hasApache, "Debian's apache2-bin is installed").toBe(true);
  const server = await serve(apacheServer);
  await pasteCorsRule(page, server, "Apache");
  await fillSetup(page, server, { Password: "wrong" });
  await button(page, "Connect").click();
  await expect(page.getByRole("alert")).toContainText("Check the credentials");
  await expectTwoWaySync(page, await profile(), server);
});
