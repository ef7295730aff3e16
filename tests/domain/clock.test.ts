import fc from "fast-check";
import { expect, test } from "vitest";
import { createClock, stampAt, stampDevice, stampTimeMs } from "../../src/domain/merging/clock";

const time = fc.integer({ min: 0, max: 2 ** 48 });

test("readings rise however the wall clock jumps", () => {
  const property = fc.property(fc.array(fc.oneof(time, fc.constant(5))), (times) => {
    const clock = createClock("a", () => times.pop());
    const stamps = [...times].map(() => clock.next());
    expect(stamps).toEqual([...new Set(stamps)].sort());
  });
  fc.assert(property, { seed: 1 });
});

test("a reading follows the one that it is given, from whatever time and device", () => {
  const property = fc.property(time, time, fc.constantFrom("a", "z"), (own, other, device) => {
    const after = stampAt(other, device);
    expect(createClock("m", () => own).next(after) > after).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});

test("a reading from the future does not move the clock for other records", () => {
  const clock = createClock("a", () => 1000);
  expect(stampTimeMs(clock.next(stampAt(9e12, "b")))).toBe(9e12);
  expect(stampTimeMs(clock.next())).toBe(1000);
});

test("a full counter carries into the time", () => {
  const next = createClock("a", () => 0).next("0000000009-zzzz-b");
  expect([stampTimeMs(next), stampDevice(next)]).toEqual([10, "a"]);
});
