import fc from "fast-check";
import { expect, test } from "vitest";
import { createClock, stampTimeMs } from "../../src/domain/merging/clock";
import { nextEntry } from "../../src/domain/merging/log-entry";
import { merge } from "../../src/domain/merging/merge";
import { fieldStamp } from "../../src/domain/merging/stamps";

/** The state after a write. `after` is undefined for a purge. */
function write(table, state, after, clock) {
  const stamps = nextEntry(table, "k", state?.stamps, { before: state?.record, after }, clock);
  if (!stamps) return state;
  const { base, fields, stamp, deleted, life, seen } = stamps;
  return { stamps: { base, fields, stamp, deleted, life, seen }, record: after };
}

test("a record that is new to the log is stamped just before its last change, and never in the future", () => {
  const stampFor = (updatedAt) =>
    write(
      "chats",
      undefined,
      { updatedAt },
      createClock("a", () => 5000),
    ).stamps.base;
  expect([100, 9000, -1].map((time) => stampTimeMs(stampFor(time)))).toEqual([99, 5000, 0]);
});

test("a write that changes nothing leaves no trace", () => {
  const clock = createClock("a");
  const state = write("chats", undefined, { tools: ["x"] }, clock);
  expect(write("chats", state, { tools: ["x"] }, clock)).toBe(state);
});

test("a message's status is stamped with its parts, and its other fields are not", () => {
  const clock = createClock("a");
  const first = write("messages", undefined, { parts: [], status: "streaming" }, clock);
  const { stamps } = write("messages", first, { parts: [], status: "done" }, clock);
  expect(fieldStamp(stamps, "parts")).toBe(stamps.stamp);
  expect(fieldStamp(stamps, "trashedAt")).toBe(first.stamps.stamp);
});

test("a record that is written again after its purge starts a new life", () => {
  const clock = createClock("a");
  const purged = write("chats", write("chats", undefined, {}, clock), undefined, clock);
  expect(purged.stamps).toMatchObject({ deleted: true, life: undefined });
  expect(write("chats", purged, {}, clock).stamps).toMatchObject({ deleted: undefined, life: 1 });
});

test("merging does not depend on order, grouping or repetition", () => {
  const device = fc.nat(2);
  const action = fc.constantFrom(
    "source",
    "source",
    "grants",
    "trashedAt",
    "unset",
    "purge",
    "take",
    "take",
  );
  const steps = fc.array(fc.tuple(device, action, device, fc.nat(50)), {
    maxLength: 25,
    size: "max",
  });
  const join = (a, b) => {
    const { stamps, record } = merge(a, b, "source");
    return { stamps, record };
  };
  const property = fc.property(steps, (history) => {
    let time = 0;
    const clocks = ["a", "b", "c"].map((id) => createClock(id, () => time));
    const states = clocks.map((clock, source) => write("modules", undefined, { source }, clock));
    for (const [index, [who, what, other, when]] of history.entries()) {
      time = when;
      const edit =
        what === "unset"
          ? { source: states[who].record?.source }
          : { ...states[who].record, [what]: index };
      states[who] =
        what === "take"
          ? join(states[who], states[other])
          : write("modules", states[who], what === "purge" ? undefined : edit, clocks[who]);
    }
    const [a, b, c] = states;
    expect(join(a, b)).toEqual(join(b, a));
    expect(join(join(a, b), c)).toEqual(join(a, join(b, c)));
    expect(join(join(a, b), b)).toEqual(join(a, b));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
