import { isObject } from "../../../lib";
import { describeChart } from "../../view-text";
import { type Builtin, takes, textParameter } from "../builtin";
import { drawChart } from "../chart";
import { withFileRows } from "../chart-rows";

const TRIAL_WIDTH_PX = 640;

export const renderChart: Builtin = {
  name: "render_chart",
  description:
    "Shows the user a static Vega-Lite chart. Give its rows as the name of one of the chat's CSV or " +
    "JSON files, or put a few in data.values. Leave out the width and the colours of text.",
  parameters: {
    ...takes({
      spec: {
        type: "object",
        description: "Vega-Lite, with mark and encoding",
        additionalProperties: true,
      },
      file: textParameter("The file that holds the rows"),
    }),
    required: ["spec"],
  },
  automatic: true,
  usesFiles: true,
  sandboxed: true,
  async run({ spec: given, file }, { workspace }, host) {
    if (!isObject(given)) return { ok: false, text: "spec must be a Vega-Lite object." };
    const filled = await withFileRows(host.store, workspace, given, file);
    if (!filled.ok) return { ok: false, text: filled.error };
    const spec = filled.value;
    // Drawn once now, so that the model hears of a mistake and can mend it.
    const drawn = await drawChart(host, spec, TRIAL_WIDTH_PX);
    if (!drawn.ok) return { ok: false, text: `The chart could not be drawn. ${drawn.error}` };
    const text = [describeChart(spec), ...drawn.value.warnings].join("\n");
    return { ok: true, text, views: [{ kind: "chart", spec }] };
  },
};
