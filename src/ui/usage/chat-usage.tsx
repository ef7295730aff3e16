import type { ReactNode } from "react";
import { groupSpending, spendingOf, totalsOf } from "../../domain";
import { useLive, useServices } from "../kit/services";
import { TotalsSummary, TotalsTable } from "./totals";
import { useModelLabel } from "./use-model-label";

/** The totals of a chat, over all branches. It reads the whole chat, so show it on request only. */
export function ChatUsage({ chatId }: { chatId: string }): ReactNode {
  const { store } = useServices();
  const spending = useLive(
    async () => spendingOf(await store.read.messages(chatId)),
    [store, chatId],
  );
  const labelOf = useModelLabel();
  if (!spending) return null;
  if (spending.length === 0)
    return <p className="muted">No answer in this chat has reported its usage.</p>;
  const rows = [...groupSpending(spending, ({ model }) => labelOf(model))].map(
    ([label, group]) => ({
      label,
      totals: totalsOf(group),
    }),
  );
  return (
    <div className="stack">
      <TotalsSummary totals={totalsOf(spending)} />
      {rows.length > 1 && <TotalsTable heading="Model" rows={rows} />}
    </div>
  );
}
