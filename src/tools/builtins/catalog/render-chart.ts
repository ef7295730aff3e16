import { isObject } from "../../../lib";
import { describeChart } from "../../view-text";
import { type Builtin, takes } from "../builtin";
import { drawChart } from "../chart";

const TRIAL_WIDTH_PX = 640;

export const renderChart: Builtin = {
  name: "render_chart",
  description:
    "Shows the user a static Vega-Lite chart. Put the rows in data.values: URLs are not loaded. " +
    "Leave out the width and the colours of text, which follow the page.",
  parameters: takes({
    spec: {
      type: "object",
      description: "A Vega-Lite specification with data.values, mark and encoding",
      additionalProperties: true,
    },
  }),
  automatic: true,
  sandboxed: true,
  async run({ spec }, _, host) {
    if (!isObject(spec)) return { ok: false, text: "spec must be a Vega-Lite object." };
    // Drawn once now, so that the model hears of a mistake and can mend it.
    const drawn = await drawChart(host, spec, TRIAL_WIDTH_PX);
    if (!drawn.ok) return { ok: false, text: `The chart could not be drawn. ${drawn.error}` };
    const text = [describeChart(spec), ...drawn.value.warnings].join("\n");
    return { ok: true, text, views: [{ kind: "chart", spec }] };
  },
};
