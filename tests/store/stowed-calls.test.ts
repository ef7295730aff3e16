import fc from "fast-check";
import { expect, test } from "vitest";
import { newMessage } from "../../src/domain/tables/message";
import { newId } from "../../src/lib/id";
import { rawDatabaseOf, settled } from "../../src/store/database/raw-database";
import { testStore } from "../support/store";

const call = (callId, text) => ({
  type: "call",
  callId,
  name: "page",
  args: "{}",
  state: "done",
  result: { ok: true, text },
});
const answer = (parts) =>
  newMessage("chat", undefined, { role: "assistant", status: "streaming", parts });
const rowsOf = (store, table) =>
  settled(store.db.backendDB().transaction(table).objectStore(table).getAll());

test("a step of a long turn writes no earlier result again", async () => {
  const store = await testStore();
  const { id } = await store.write((tx) => tx.put("messages", answer([])));
  const ids = [];
  for (const letter of "abc") {
    const added = call(letter, letter.repeat(50_000));
    await store.write((tx) =>
      tx.update("messages", id, ({ parts }) => ({ parts: [...parts, added] })),
    );
    const stowed = (await rowsOf(store, "stowedCalls")).map((row) => row.id);
    ids.push(stowed.find((each) => !ids.includes(each)));
    expect(stowed.toSorted()).toEqual(ids.toSorted());
  }
  expect(JSON.stringify(await rowsOf(store, "messages")).length).toBeLessThan(1000);
});

test("whatever two tabs write or roll back, every reader gets the answer whole, and nothing is left over", () => {
  const step = fc.record({
    tab: fc.nat(1),
    sizes: fc.array(fc.constantFrom(10, 2000, 3000), { maxLength: 4 }),
    status: fc.constantFrom("streaming", "streaming", "waiting", "done"),
    outcome: fc.constantFrom("write", "write", "write", "roll back", "purge"),
  });
  const holds = fc.asyncProperty(fc.array(step, { maxLength: 8 }), async (steps) => {
    const name = newId();
    const tabs = [await testStore({ name }), await testStore({ name })];
    const base = answer([]);
    let expected;
    for (const { tab, sizes, status, outcome } of steps) {
      // Some providers give every call of a turn the same id.
      const parts = sizes.map((size, index) => call(`c${index % 3}`, `${index}`.repeat(size)));
      const writing = tabs[tab].write(async (tx) => {
        if (outcome === "purge") return tx.purge("messages", [base.id]);
        const stored = await tx.put("messages", { ...base, status, parts });
        if (outcome === "roll back") throw new Error("Undone");
        return stored;
      });
      if (outcome === "roll back") await expect(writing).rejects.toThrow("Undone");
      else expected = await writing;

      const all = expected ? [expected] : [];
      for (const { read } of tabs) {
        expect(await read.get("messages", base.id)).toEqual(expected);
        expect(await read.messages("chat")).toEqual(all);
        expect(await read.messagesWithStatus(["streaming", "waiting", "done"])).toEqual(all);
      }
      const raw = rawDatabaseOf(tabs[0]);
      expect(await raw.messagesOf("chat")).toEqual(all);
      expect((await raw.values("messages").next()).value ?? []).toEqual(all);
      const large = expected?.parts.filter(({ result }) => result.text.length > 1000) ?? [];
      const stowed = await rowsOf(tabs[0], "stowedCalls");
      expect(stowed).toHaveLength(expected?.status === "streaming" ? large.length : 0);
    }
  });
  return fc.assert(holds, { seed: 1, numRuns: 25 });
});
