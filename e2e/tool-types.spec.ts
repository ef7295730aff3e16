import { button } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { downloadFrom } from "./support/downloads";
import { menuItem } from "./support/library";
import { expect, test } from "./support/test";
import { replaceSource, saveSource, toolSource, tryTool } from "./support/tool-editor";

const SOURCE = `import { table } from "whittle";
/** Tries what the types leave out. */
export async function probe(text: string) {
  const found = [];
  try { await indexedDB.databases(); found.push("indexedDB"); } catch {}
  try { await caches.keys(); found.push("caches"); } catch {}
  return "Works: " + found.length;
}
`;

test("the editor checks types without blocking, completes, explains and shows signatures", async ({
  page,
  request,
}) => {
  await page.goto("/f/new");
  await saveSource(page, SOURCE);
  await expect(await tryTool(page, { text: "" })).toContainText("Works: 0");
  const errors = page.getByRole("list", { name: "Type errors" }).getByRole("listitem");
  await expect(errors).toHaveText([/^Line 5: .*'indexedDB'/, /^Line 6: .*'caches'/]);
  await expect(page.locator(".cm-lint-marker-warning")).toHaveCount(2);
  await expectAccessible(page);

  await toolSource(page).getByText("probe", { exact: true }).hover();
  await expect(page.getByRole("tooltip")).toContainText("probe(text: string): Promise<string>");
  await page.mouse.move(0, 0);
  await replaceSource(page, 'import { table } from "whittle";\n"a"');
  await page.keyboard.type(".padS");
  await page.getByRole("option", { name: "padStart" }).click();
  await page.keyboard.type("(2,");
  await expect(page.getByRole("tooltip").locator("strong")).toHaveText(/^fillString/);
  await expect(toolSource(page)).toContainText('"a".padStart(2,)');
  await expect(errors).toHaveCount(0);

  await button(page, "Tool actions").click();
  const { buffer } = await downloadFrom(menuItem(page, "Types for your own editor"));
  expect(buffer.toString()).toContain('declare module "whittle"');
  expect(await (await request.get("/whittle.d.ts")).text()).toBe(buffer.toString());
  const [, build] = /const BUILD = (.*);/.exec(await (await request.get("/sw.js")).text());
  const { core, engines } = JSON.parse(build);
  expect([core, engines].map((paths) => /engines\/types-/.test(paths.join()))).toEqual([
    false,
    true,
  ]);
});
