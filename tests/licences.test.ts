import { expect, test } from "vitest";
import { bundledPackages } from "../build/licences-plugin";

const PERMISSIVE = /\b(MIT|ISC|BSD|0BSD|Apache-2\.0|MPL-2\.0|Unlicense|CC0|BlueOak|Zlib)\b/i;

test("all that is bundled, however indirectly, has a permissive licence", () => {
  const packages = bundledPackages();
  const names = packages.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["react", "scheduler", "pyodide", "vega-lite"]));
  expect(names).not.toContain("vitest");
  const others = packages.filter(
    ({ licence, notice }) => !PERMISSIVE.test(licence === "see its text" ? notice : licence),
  );
  expect(others.map(({ name, licence }) => `${name}: ${licence}`)).toEqual([]);
});
