import { expect, test } from "vitest";
import { newMessage } from "../../src/domain/tables/message";
import { totalsOf } from "../../src/domain/usage";
import { readSpending } from "../../src/store/queries/spending";
import { formatDuration } from "../../src/ui/kit/format-duration";
import { formatCost, formatTokens, formatUsd } from "../../src/ui/usage/amounts";
import { testStore } from "../support/store";

test("totals count each answer of the period once, and say when a price is missing", async () => {
  const store = await testStore();
  const answer = (chatId, createdAt, usage) =>
    newMessage(chatId, undefined, { role: "assistant", parts: [], model: "p/m", createdAt, usage });
  const priced = { input: 10, output: 1, costUsd: 0.5 };
  const messages = [
    answer("chat", 1, priced),
    answer("chat", 5, priced),
    answer("fork", 5, priced),
    answer("chat", 6, { input: 20, output: 2 }),
    answer("chat", 7, undefined),
  ];
  await store.write((tx) => tx.putMany("messages", messages));
  const totals = totalsOf(await readSpending(store, 5));
  expect(totals).toEqual({ answers: 2, input: 30, output: 3, costUsd: 0.5, unpriced: 1 });
  expect(formatCost(totals)).toBe("$0.50+");
});

test("amounts are short, and a small cost does not read as nothing", () => {
  expect([842, 12_400, 999_999].map(formatTokens)).toEqual(["842", "12.4k", "1M"]);
  expect([0, 0.00002, 0.0042, 0.05, 1234.5].map(formatUsd)).toEqual([
    "$0.00",
    "<$0.0001",
    "$0.0042",
    "$0.05",
    "$1,234.50",
  ]);
  expect([840, 42_000, 119_700].map(formatDuration)).toEqual(["840 ms", "42 s", "2 min 0 s"]);
});
