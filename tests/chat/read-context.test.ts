import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { contextOf } from "../../src/chat/context/context";
import { measureContext, readContext } from "../../src/chat/context/read-context";
import { addChat, testStore } from "../support/store";

const turns = (count) => Array.from({ length: count }, (_, n) => `Turn ${n}`);

const change = fc.oneof(
  fc.constant({ role: "app", kind: "divider" }),
  fc.record({
    role: fc.constant("app"),
    kind: fc.constant("summary"),
    status: fc.constantFrom("done", "failed"),
    excluded: fc.boolean(),
    keepFromDepth: fc.option(fc.nat(99), { nil: undefined }),
  }),
  fc.constant({ excluded: true }),
  fc.constant({ trashedAt: 1 }),
);

test("reading a page at a time finds the context that the whole branch has", async () => {
  const store = await testStore();
  const property = fc.asyncProperty(fc.array(fc.tuple(fc.nat(99), change)), async (changes) => {
    const { chat, messages } = await addChat(store, turns(100));
    await store.write(async (tx) => {
      for (const [depth, patch] of changes) {
        const kept = patch.keepFromDepth && { keepFromDepth: Math.min(depth, patch.keepFromDepth) };
        await tx.update("messages", messages[depth].id, { ...patch, ...kept });
      }
    });
    const whole = contextOf(await store.read.branch(chat.leafId));
    expect(await readContext(store.read, chat.leafId)).toEqual(whole);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test("history far behind a divider is not read", async () => {
  const store = await testStore();
  const { chat, messages } = await addChat(store, turns(200));
  await store.write((tx) =>
    tx.update("messages", messages[195].id, { role: "app", kind: "divider" }),
  );
  const read = vi.spyOn(store.read, "messages");
  expect(await readContext(store.read, chat.leafId)).toEqual(messages.slice(196));
  expect(Math.min(...read.mock.calls.map(([, fromDepth]) => fromDepth))).toBeGreaterThan(150);
});

test("the context is measured from the provider's last count, until messages are left out", async () => {
  const store = await testStore();
  const { chat, messages } = await addChat(store, ["a".repeat(40), "b".repeat(40), "漢".repeat(7)]);
  await store.write((tx) => tx.update("messages", messages[1].id, { contextTokens: 500 }));
  expect((await measureContext(store.read, chat, 1000)).tokens).toBe(507);
  expect(
    (await measureContext(store.read, { ...chat, contextChangedAt: Date.now() }, 1000)).tokens,
  ).toBe(27);
});
