import { button, lastAnswer, send, toolCall } from "./support/actions";
import { connect, runConformance } from "./support/mcp";
import { configure, expect, test } from "./support/test";

/** An optional extension, in which a company's identity provider vouches for the user. */
const NOT_OFFERED = "auth/cross-app-access-complete-flow";

/** The tool that a scenario wants called, and the button that the call then asks for. */
const CALLS = {
  tools_call: { name: "add_numbers", args: { a: 2, b: 3 } },
  "elicitation-sep1034-client-defaults": {
    name: "test_client_elicitation_defaults",
    press: "Submit",
  },
  "sse-retry": { name: "test_reconnection" },
  "auth/scope-step-up": { name: "test-tool", press: "Sign in" },
};
/** The scenarios in which the sign-in must not succeed. */
const REFUSALS = {
  "auth/resource-mismatch": "is meant for",
  "auth/scope-retry-limit": "needs more permissions",
};

test("the client scenarios of the official conformance suite pass through the page", async ({
  page,
  context,
  model,
}, testInfo) => {
  test.setTimeout(400_000);
  const mcpClientDocument = "https://conformance-test.local/client-metadata.json";
  await configure(context, { ...model.config, mcpClientDocument });
  await page.goto("/settings/mcp");
  const dialog = page.getByRole("dialog");

  async function play({ name, url, client_id, client_secret, private_key_pem }) {
    if (name === NOT_OFFERED) return;
    await button(page, "Add a server").click();
    await dialog.getByLabel("Name").fill(name);
    if (client_id) {
      await dialog.getByText("OAuth client").click();
      await page.getByLabel("Client id").fill(client_id);
      await page.getByLabel("Client secret").fill(client_secret ?? private_key_pem);
    }
    await connect(page, url);
    if (name.startsWith("auth/")) await button(dialog, "Sign in").click();
    if (name in REFUSALS) {
      await expect(dialog.getByRole("alert")).toContainText(REFUSALS[name]);
      await button(dialog, "Cancel").click();
    }
    await expect(dialog).toBeHidden();

    const call = CALLS[name];
    if (!call) return;

    await page.getByRole("link", { name: "New chat" }).click();
    model.reply({ calls: [call] }, `Played ${name}`);
    await page
      .getByRole("main")
      .getByRole("button", { name: /^Tools/ })
      .click();
    // Many scenarios have a tool of the same name, so it is found by its server's.
    await page.getByRole("searchbox", { name: "Search tools" }).fill(`${name} ${call.name}`);
    await page.getByRole("checkbox", { name: call.name }).check();
    await button(page, "Done").click();
    await send(page, "Go");
    await button(toolCall(page, call.name), "Run").click();
    if (call.press) await button(toolCall(page, call.name), call.press).click();
    await expect(lastAnswer(page)).toContainText(`Played ${name}`);
    await expect(toolCall(page, call.name).getByRole("img", { name: "Done" })).toBeVisible();
    await page.goto("/settings/mcp");
  }

  const { [NOT_OFFERED]: _, ...results } = await runConformance(
    testInfo.outputPath("checks"),
    (scenario) => test.step(scenario.name, () => play(scenario)),
  );
  expect(Object.keys(results)).toHaveLength(25);
  // How late a reconnection comes depends on the machine's load. That it is not early does not.
  const isLate = ({ details }) => details?.slightlyLate || details?.veryLate;
  const faults = Object.entries(results).flatMap(([name, checks]) => [
    ...checks
      .filter((check) => ["FAILURE", "WARNING"].includes(check.status) && !isLate(check))
      .map(({ description, errorMessage }) => `${name}: ${errorMessage ?? description}`),
    ...(checks.some(({ status }) => status === "SUCCESS") ? [] : [`${name}: nothing was checked`]),
  ]);
  expect(faults).toEqual([]);
});
