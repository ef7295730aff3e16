import { allInput } from "./model";
import type { Message } from "./tables/message";

/** What one answer used. */
export type Spending = Required<Pick<Message, "createdAt" | "model" | "usage">>;

export interface Totals {
  answers: number;
  input: number;
  output: number;
  costUsd: number;
  /** Answers whose price is unknown, and so is not in `costUsd`. */
  unpriced: number;
}

/** The answers that report usage. A fork's copy of an answer counts once, since it was paid for once. */
export function spendingOf(messages: readonly Pick<Message, keyof Spending>[]): Spending[] {
  const distinct = new Map<string, Spending>();
  for (const { createdAt, model = "unknown", usage } of messages)
    if (usage)
      distinct.set([createdAt, model, usage.input, usage.output].join(), {
        createdAt,
        model,
        usage,
      });
  return [...distinct.values()];
}

export function totalsOf(spending: readonly Spending[]): Totals {
  const totals = { answers: spending.length, input: 0, output: 0, costUsd: 0, unpriced: 0 };
  for (const { usage } of spending) {
    totals.input += allInput(usage);
    totals.output += usage.output;
    totals.costUsd += usage.costUsd ?? 0;
    if (usage.costUsd === undefined) totals.unpriced++;
  }
  return totals;
}

export function groupSpending<K>(
  spending: readonly Spending[],
  keyOf: (item: Spending) => K,
): Map<K, Spending[]> {
  const groups = new Map<K, Spending[]>();
  for (const item of spending) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}

/** Local midnight, `daysLater` calendar days from the given time. Not every day has 24 hours. */
export function startOfDay(timeMs: number, daysLater = 0): number {
  const date = new Date(timeMs);
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() + daysLater).getTime();
}
