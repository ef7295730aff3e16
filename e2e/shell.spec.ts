import { button, composer } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/test";
import { bootFiles, FIRST_SCREEN_KB, gzippedKb } from "./support/weight";

test("an unknown address, however deep, loads the app and says so", async ({ page }) => {
  await page.goto("/no/such/page");
  await expect(page.getByText("There is no page at this address")).toBeVisible();
});

test("the composer and the sidebar work with the boot files alone, which are within the budget", async ({
  page,
  model,
}) => {
  const needed = bootFiles();
  // Every other file is held back for good.
  await page.route(
    "**/assets/**",
    (route) => needed.some((path) => route.request().url().endsWith(path)) && route.continue(),
  );
  await page.goto("/", { waitUntil: "commit" });
  await composer(page).fill("Hello");
  await expect(button(page, "Send")).toBeEnabled();
  await expect(button(page, `Model: ${model.config.providers[0].models[0]}`)).toBeVisible();
  await expect(page.getByRole("link", { name: "Settings" })).toBeVisible();
  expect(gzippedKb(needed)).toBeLessThanOrEqual(FIRST_SCREEN_KB);
});

test("on plain HTTP beyond localhost, the app says that it needs a secure page", async ({
  page,
  appServer,
}) => {
  await page.route("http://chat.test/**", async (route) =>
    route.fulfill({
      response: await route.fetch({
        url: new URL(new URL(route.request().url()).pathname, appServer.url).href,
        headers: {},
      }),
    }),
  );
  await page.goto("http://chat.test/");
  await expect(page.getByRole("alert")).toContainText("needs a secure page");
});

test("settings are a few groups, whose pages keep their addresses and can be searched", async ({
  page,
}) => {
  await page.goto("/settings/sync");
  const groups = page.getByRole("navigation", { name: "Settings", exact: true });
  await expect(groups.locator("[aria-current]")).toHaveText("Data");
  expect(await groups.getByRole("link").count()).toBeLessThanOrEqual(6);

  const search = page.getByRole("searchbox", { name: "Search settings" });
  await search.fill("no such thing");
  await expect(page.getByText("No setting matches")).toBeVisible();
  await search.fill("DARK");
  await expect(page.getByRole("list", { name: "Settings found" })).toContainText("General");
  await expectAccessible(page);
  await search.press("Enter");
  await expect(page.getByRole("radio", { name: "Dark" })).toBeVisible();
  await page.getByRole("link", { name: "App", exact: true }).click();
  await expect(page).toHaveURL(/\/settings\/app$/);
});
