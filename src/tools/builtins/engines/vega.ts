import Papa from "papaparse";
import type * as Library from "../../../../build/engines/vega";
import { isObject, type JsonObject } from "../../../lib";
import type { EngineHost } from "../../sandbox/inside/api";
import { fitted, themeFor } from "./vega-layout";

const MAX_SVG_CHARS = 3_000_000;
const MARKS =
  "arc, area, bar, boxplot, circle, errorband, errorbar, geoshape, image, line, point, rect, rule, square, text, tick, trail";

/** The parts of Vega that its typings leave out. */
interface Internals {
  font(item: object): string;
  textMetrics: { width: (item: { limit?: number }, text: unknown) => number };
  formats(name: string, read: (text: string, format: { delimiter?: string }) => unknown): void;
}

/** Without a document Vega guesses the width of text, and without eval it cannot read CSV. */
function adapt(vega: Internals): void {
  const ruler = typeof OffscreenCanvas === "function" && new OffscreenCanvas(1, 1).getContext("2d");
  if (ruler)
    vega.textMetrics.width = (item, text) => {
      ruler.font = vega.font(item);
      return Math.min(ruler.measureText(String(text)).width, item.limit || Infinity);
    };
  for (const [name, usual] of Object.entries({ csv: ",", tsv: "\t", dsv: "," }))
    vega.formats(
      name,
      (text, { delimiter = usual }) =>
        Papa.parse(text, { delimiter, header: true, skipEmptyLines: true }).data,
    );
}

export async function start(
  host: EngineHost,
): Promise<{ draw(spec: JsonObject, widthPx: number): Promise<unknown> }> {
  const library = (await host.importLibrary("library.js")) as typeof Library;
  const { vega, compile, expressionInterpreter } = library;
  adapt(vega as unknown as Internals);

  return {
    async draw(spec, widthPx) {
      let problem: string | undefined;
      const refuse = (): Promise<never> => Promise.reject(new Error("Charts load nothing."));
      const loader = Object.assign(vega.loader(), {
        sanitize: refuse,
        load() {
          problem = "A chart cannot load data from a URL. Put the rows in data.values.";
          return refuse();
        },
      });
      const logger = vega.logger(vega.Warn, undefined, (_method, level, parts) => {
        const words = [...parts].map(String).join(" ");
        if (level === "ERROR") problem ??= words;
        else console.warn(`Warning: ${words}`);
      });

      const mark = isObject(spec.mark) ? spec.mark.type : spec.mark;
      if (typeof mark === "string" && !MARKS.split(", ").includes(mark))
        throw new Error(`There is no mark "${mark}". Use one of ${MARKS}. A pie is an arc.`);

      const input = fitted(spec, widthPx) as unknown as Parameters<typeof compile>[0];
      const compiled = compile(input, { config: themeFor(spec, widthPx), logger }).spec;
      const view = new vega.View(vega.parse(compiled, undefined, { ast: true }), {
        expr: expressionInterpreter,
        renderer: "none",
        loader,
        logger,
      });
      const svg = await view.toSVG().finally(() => view.finalize());
      if (problem) throw new Error(problem);
      if (svg.length > MAX_SVG_CHARS)
        throw new Error("The chart has too many marks to show. Aggregate or sample its data.");
      return host.whittle.html(svg);
    },
  };
}
