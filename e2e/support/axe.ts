import { expect } from "@playwright/test";
import axe from "axe-core";

/** Runs axe on the page as it stands: every rule in the light theme, and contrast in the dark one. */
export async function expectAccessible(page) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  const found = [];
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const options = {
      // Sandboxed frames hold other people's content, and axe cannot enter them.
      iframes: false,
      resultTypes: ["violations"],
      ...(colorScheme === "dark" && { runOnly: ["color-contrast"] }),
    };
    const violations = await page.evaluate(async (chosen) => {
      const { violations } = await window.axe.run(chosen);
      return violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`),
      );
    }, options);
    found.push(...violations.map((violation) => `${colorScheme}: ${violation}`));
  }
  expect(found).toEqual([]);
}
