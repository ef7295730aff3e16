import type { JsonObject } from "../lib";
import type { ModelRequest } from "./contract";

/** One round of a script: what it says, and the call that it then makes. */
export interface ScriptedRound {
  text: string;
  call?: { name: string; args: JsonObject };
}

const TOTALS = `.once totals.csv
SELECT region, count(*) AS orders, round(sum(amount), 2) AS total
FROM sales
GROUP BY region
ORDER BY total DESC;`;

const CHART = {
  title: "Sales by region",
  mark: "bar",
  height: 170,
  encoding: {
    y: { field: "region", type: "nominal", sort: "-x", title: null },
    x: { field: "total", type: "quantitative", title: null },
  },
};

const GRAND_TOTAL = "SELECT count(*) AS orders, round(sum(amount), 2) AS total FROM sales;";

/** The next round of the job on the demo's sales, or undefined if the request is about something else or a call failed. */
export function salesRound(
  { turns, tools }: ModelRequest,
  intro: string,
  outro: string,
): ScriptedRound | undefined {
  const [first, ...answers] = turns;
  const hasSales = first?.parts.some(
    (part) => part.type === "text" && part.text.startsWith('<attachment name="sales.csv">'),
  );
  const hasTools = ["run_sql", "render_chart"].every((name) =>
    tools.some((tool) => tool.name === name),
  );
  const results = answers.flatMap(({ parts }) =>
    parts.flatMap((part) => (part.type === "call" ? part.result : [])),
  );
  if (!hasSales || !hasTools || results.length < answers.length || results.some(({ ok }) => !ok))
    return undefined;

  const [orders = 0, total = 0] = results[0]?.text.split("\n").at(-1)?.split(",").map(Number) ?? [];
  const figures = `The ${orders.toLocaleString("en")} orders come to **${total.toLocaleString("en", { minimumFractionDigits: 2 })}**.`;
  const rounds: ScriptedRound[] = [
    {
      text: `${intro} The work below is real: the file has 30,000 rows, a model would see only the first few, and the rest is computed in your browser.`,
      call: { name: "run_sql", args: { code: GRAND_TOTAL } },
    },
    { text: "", call: { name: "run_sql", args: { code: TOTALS } } },
    { text: "", call: { name: "render_chart", args: { file: "totals.csv", spec: CHART } } },
    {
      text: `${figures} The totals by region are in the chart, and in \`totals.csv\`.\n\n${outro}`,
    },
  ];
  return rounds[results.length];
}
