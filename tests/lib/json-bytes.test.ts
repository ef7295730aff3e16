import fc from "fast-check";
import { expect, test } from "vitest";
import { parseWithBytes, stringifyWithBytes } from "../../src/lib";

test("bytes come back as bytes, and data that looks like them as it was", () => {
  const { value } = fc.letrec((again) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.uint8Array(), fc.string(), fc.constant("YQ=="), fc.integer()),
      fc.array(again("value"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom("$bytes", "$$bytes", "bytes", "a"), again("value"), {
        noNullPrototype: true,
      }),
    ),
  }));
  fc.assert(
    fc.property(
      value,
      (data) => void expect(parseWithBytes(stringifyWithBytes(data))).toEqual(data),
    ),
    { seed: 1, numRuns: 300 },
  );
});

test("bytes that are not base64 make the text unreadable, not empty", () => {
  expect(parseWithBytes('{"a":{"$bytes":"!"}}')).toBeUndefined();
});
