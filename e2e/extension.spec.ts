import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { CHROMIUM_ARGS, findChromium } from "../scripts/chromium.js";
import { chatStream } from "../tests/support/provider-wire";
import { button, composer, lastAnswer, send } from "./support/actions";
import { serveApp } from "./support/app-server";
import { expectAccessible } from "./support/axe";
import { inPackage, refusingBrowsers, test } from "./support/command";
import { provider } from "./support/providers";
import { expect } from "./support/test";

const FOLDER = inPackage("dist-extension");
const ARTICLE = `<!doctype html><title>On oats</title><nav>Menu</nav><article><h1>On oats</h1>
<p id="picked">Ask @fn:run_python about porridge.</p><p>Soak them overnight.</p></article>`;

test("the extension sends a page, a selection and a screenshot as a draft, and fetches a granted origin for its one Whittle", async ({
  folder,
  serve,
}) => {
  const manifest = JSON.parse(readFileSync(`${FOLDER}/manifest.json`, "utf8"));
  expect(Object.keys(manifest)).not.toEqual(
    expect.arrayContaining([expect.stringMatching(/^host_perm|^content_scripts/)]),
  );
  const far = await serve(
    ...refusingBrowsers((_, response) => response.end(chatStream(["Passed on"]))),
  );
  const site = await serve((_, response) =>
    response.setHeader("content-type", "text/html").end(ARTICLE),
  );
  const config = { providers: [provider("far", far.url)], autoTitle: false, defaultTools: [] };
  const [mine, another] = [await serveApp({ config }), await serveApp({ config })];
  const context = await chromium.launchPersistentContext(folder, {
    executablePath: findChromium(),
    args: [...CHROMIUM_ARGS, "--enable-unsafe-extension-debugging"],
    ignoreDefaultArgs: ["--disable-extensions"],
    serviceWorkers: "allow",
  });
  async function pageAt(start) {
    const find = () => context.pages().find((page) => page.url().startsWith(start));
    await expect.poll(find).toBeDefined();
    return find();
  }
  try {
    const browser = await context.browser().newBrowserCDPSession();
    const { id } = await browser.send("Extensions.loadUnpacked", { path: FOLDER });
    const options = await pageAt(`chrome-extension://${id}/options.html`);

    // A test cannot answer the browser's own prompt, so the browser's settings allow the two sites first.
    const settings = await context.newPage();
    await settings.goto("chrome://extensions");
    for (const { url } of [mine, far])
      await settings.evaluate(
        (args) => window.chrome.developerPrivate.addHostPermission(...args),
        [id, `${url}/*`],
      );
    await options.getByLabel("Address").fill(`${mine.url}/c/abc`);
    await button(options, "Save").click();
    await expect(options.getByLabel("Address")).toHaveValue(`${mine.url}/`);

    const article = await context.newPage();
    await article.goto(site.url);
    await article.locator("#picked").selectText();
    const { targetInfos } = await browser.send("Target.getTargets", { filter: [{ type: "tab" }] });
    const { targetId } = targetInfos.find(({ url }) => url.startsWith(site.url));
    let whittle;
    for (const [kind, shown] of [
      ["selection"],
      ["page", "On oats.html"],
      ["screenshot", "On oats.jpg"],
    ]) {
      await whittle?.close();
      await article.bringToFront();
      await browser.send("Extensions.triggerAction", { id, targetId });
      const press = (name) => {
        const [popup] = window.chrome.extension.getViews({ type: "popup" });
        if (popup?.document.readyState !== "complete" || !popup.document.body.innerText)
          return false;
        popup.document.getElementsByName(name)[0].click();
        return true;
      };
      await expect.poll(() => options.evaluate(press, kind)).toBe(true);
      whittle = await pageAt(mine.url);
      await expect(composer(whittle)).toHaveValue(/> Ask @fn:run_python/);
      if (shown) await expect(button(whittle, `Remove ${shown}`)).toBeVisible();
    }
    expect(far.requests).toEqual([]);

    await button(whittle, "Send").click();
    await expect(lastAnswer(whittle)).toContainText("grant that origin in its browser extension");
    await options.getByLabel("Origin", { exact: true }).fill(far.url);
    await button(options, "Grant").click();
    await expect(button(options, `Remove ${far.url}`)).toBeVisible();
    await expectAccessible(options);
    await expect(whittle.locator("html")).toHaveAttribute("data-extension-origins", far.url);
    await send(whittle, "Again");
    await expect(lastAnswer(whittle)).toContainText("Passed on");
    const { body } = far.requests.at(-1);
    expect(body).toMatch(/Soak them overnight/);
    expect(body).toMatch(/data:image\/jpeg/);
    // The page's mention of a tool did not count.
    expect(JSON.parse(body).tools?.map((tool) => tool.function.name) ?? []).not.toContain(
      "run_python",
    );

    const packed = (url) => `${JSON.stringify({ url, method: "GET", headers: [] })}\n`;
    const refusal = await whittle.evaluate((text) => {
      const { port1, port2 } = new MessageChannel();
      postMessage({ type: "whittle-forward", packed: new Blob([text]) }, "*", [port2]);
      port1.postMessage("next");
      return new Promise(
        (resolve) =>
          (port1.onmessage = ({ data }) => resolve(new TextDecoder().decode(data.chunk))),
      );
    }, packed(site.url));
    expect(refusal).toContain("not passed on");

    await article.goto(`${another.url}/new`);
    await send(article, "Hello");
    await expect(lastAnswer(article)).toContainText("CORS");
  } finally {
    await context.close();
    await Promise.all([mine.close(), another.close()]);
  }
});
