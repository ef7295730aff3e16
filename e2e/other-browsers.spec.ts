import { DEFAULT_CONFIG } from "../src/domain/site/config";
import { loopbackServer } from "../tests/support/loopback";
import { serveApp } from "./support/app-server";
import { OTHER_BROWSERS } from "./support/other-browsers";
import { withFolder } from "./support/profile";
import { expect, test } from "./support/test";

/** These run in the page, and say whether what they act on was there. */
const IN_PAGE = {
  type(name, text) {
    const box = document.querySelector(`[aria-label="${name}"]`);
    box?.focus();
    return (
      !!box && document.execCommand("selectAll") && document.execCommand("insertText", false, text)
    );
  },
  click(name) {
    const found = [...document.querySelectorAll("button:enabled")].find(
      (button) => (button.ariaLabel ?? button.textContent) === name,
    );
    found?.click();
    return !!found;
  },
  shows(selector, text) {
    return [...document.querySelectorAll(selector)].some((element) =>
      element.textContent.includes(text),
    );
  },
};

for (const { name, program, start } of OTHER_BROWSERS) {
  test(`in ${name}, a sandboxed tool is written, approved and answered`, async ({ model }) => {
    test.skip(!program && !process.env.CI, `${name} is not installed; .ci/run installs it.`);
    test.slow();
    const server = await serveApp({ config: { ...DEFAULT_CONFIG, ...model.config } });
    const outside = await loopbackServer((_, response) => response.end("reached"));
    const source = `export async function probe(n: number) { return n * 2 + " " + origin + " " + (await fetch("${outside.url}").then(() => "open", () => "blocked")); }`;
    model.reply({ calls: [{ name: "probe", args: { n: 21 } }] }, "It is **done**.");

    await withFolder(async (folder) => {
      const browser = await start(program, folder);
      const step = (action, ...args) =>
        expect
          .poll(
            () =>
              browser.evaluate(
                `({ ${Object.values(IN_PAGE).join(", ")} }).${action}(...${JSON.stringify(args)})`,
              ),
            { message: `${action} ${args}`, timeout: 60_000 },
          )
          .toBe(true);
      try {
        await browser.goto(new URL("f/new", server.url).href);
        await step("type", "Tool source", source);
        await step("shows", "h1, h2", "probe");
        await step("click", "Save");
        await expect.poll(() => browser.evaluate("location.pathname")).not.toBe("/f/new");
        await browser.goto(new URL("new", server.url).href);
        await step("type", "Message", "@fn:probe please");
        await step("click", "Send");
        await step("click", "Run");
        await step("shows", "article[data-status=done] strong", "done");
        await browser.goto(server.url);
        await step("shows", "article[data-status=done] strong", "done");
      } finally {
        await browser.kill();
      }
    });
    expect(model.bodies[1].messages.at(-1).content).toMatch(/^42 null blocked/);
    expect(outside.requests).toEqual([]);
    await Promise.all([server.close(), outside.close()]);
  });
}
