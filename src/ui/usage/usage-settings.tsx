import { ChartColumn } from "lucide-react";
import { type ReactNode, useState } from "react";
import { groupSpending, type Spending, startOfDay, type Totals, totalsOf } from "../../domain";
import { readSpending } from "../../store";
import { Choice } from "../kit/controls/field";
import { EmptyState, Spinner } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { useLoaded, useServices } from "../kit/services";
import { formatTokens, formatUsd } from "./amounts";
import { TotalsSummary, TotalsTable } from "./totals";
import { UsageChart } from "./usage-chart";
import styles from "./usage.module.css";
import { useModelLabel } from "./use-model-label";

const PERIODS = ["7", "30", "90"].map((value) => ({ value, label: `${value} days` }));
const MEASURES = {
  tokens: {
    label: "Tokens",
    of: (totals: Totals) => totals.input + totals.output,
    format: formatTokens,
  },
  cost: { label: "Cost", of: (totals: Totals) => totals.costUsd, format: formatUsd },
};
type Measure = keyof typeof MEASURES;

/** For the models that used most, in order. The others share the last. */
const COLOURS = [
  "--code-type",
  "--code-number",
  "--code-keyword",
  "--code-name",
  "--code-string",
  "--border-strong",
];
const DAY = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric" });

export function UsageSettings(): ReactNode {
  const { store } = useServices();
  const [period, setPeriod] = useState("30");
  const [measure, setMeasure] = useState<Measure>("tokens");
  const loaded = useLoaded(async () => {
    const count = Number(period);
    const days = Array.from({ length: count }, (_, index) =>
      startOfDay(Date.now(), index + 1 - count),
    );
    return { days, spending: await readSpending(store, Math.min(...days)) };
  }, [store, period]);

  return (
    <Section
      title="Usage"
      description="Counted from the answers stored on this device. A cost is the provider’s own figure, or an estimate at list prices."
    >
      <div className={styles.choices}>
        <Choice label="Period" options={PERIODS} value={period} onChange={setPeriod} />
        <Choice
          label="Chart"
          options={(["tokens", "cost"] as const).map((value) => ({
            value,
            label: MEASURES[value].label,
          }))}
          value={measure}
          onChange={setMeasure}
        />
      </div>
      {!loaded && <Spinner />}
      {loaded?.spending.length === 0 && (
        <EmptyState icon={ChartColumn} title={`No usage in the last ${period} days`}>
          Chat with a model, and its tokens and cost appear here.
        </EmptyState>
      )}
      {loaded && loaded.spending.length > 0 && <Report {...loaded} measure={measure} />}
    </Section>
  );
}

function Report(props: { days: number[]; spending: Spending[]; measure: Measure }): ReactNode {
  const { days, spending } = props;
  const measure = MEASURES[props.measure];
  const labelOf = useModelLabel();
  const byModel = (group: Spending[]): Map<string, Spending[]> =>
    groupSpending(group, ({ model }) => labelOf(model));
  const models = [...byModel(spending)]
    .map(([label, group]) => ({ label, totals: totalsOf(group) }))
    .sort((a, b) => MEASURES.tokens.of(b.totals) - MEASURES.tokens.of(a.totals))
    .map((row, index) => ({
      ...row,
      colour: `var(${COLOURS[Math.min(index, COLOURS.length - 1)]})`,
    }));
  const byDay = groupSpending(spending, ({ createdAt }) => startOfDay(createdAt));

  const bars = days.map((day) => {
    const groups = byModel(byDay.get(day) ?? []);
    const segments = models
      .map(({ label, colour }) => ({
        name: label,
        colour,
        value: measure.of(totalsOf(groups.get(label) ?? [])),
      }))
      .filter(({ value }) => value > 0);
    return { label: DAY.format(day), segments };
  });
  const dayRows = [...byDay]
    .sort(([a], [b]) => b - a)
    .map(([day, group]) => ({ label: DAY.format(day), totals: totalsOf(group) }));

  return (
    <>
      <TotalsSummary totals={totalsOf(spending)} />
      <UsageChart title={`${measure.label} by day and model`} bars={bars} format={measure.format} />
      <TotalsTable heading="Model" rows={models} />
      <details>
        <summary className={styles.more}>Figures by day</summary>
        <TotalsTable heading="Day" rows={dayRows} />
      </details>
    </>
  );
}
