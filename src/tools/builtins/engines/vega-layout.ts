import { isObject, type JsonObject } from "../../../lib";

const COMPOUND_KEYS = ["facet", "repeat", "concat", "hconcat", "vconcat", "row", "column"];
/** Below this a legend at the side would leave the plot no room. */
const NARROW_PX = 480;
const LABEL_CHAR_PX = 7;
const Y_AXIS_PX = 80;

const INK = "currentColor";
const GUIDE = {
  labelColor: INK,
  titleColor: INK,
  labelFontSize: 11,
  titleFontSize: 12,
  titleFontWeight: 500,
};

/** Defaults that a specification can override. Text takes the page's colour. */
export function themeFor(spec: JsonObject, widthPx: number): object {
  return {
    font: "system-ui, sans-serif",
    view: { stroke: null, continuousHeight: 240 },
    // The page's style sheet swaps this colour for its accent.
    mark: { color: "#2f8f78" },
    text: { color: INK },
    rule: { color: INK },
    title: {
      color: INK,
      subtitleColor: INK,
      fontSize: 14,
      fontWeight: 600,
      anchor: "start",
      offset: 12,
    },
    axis: {
      ...GUIDE,
      titlePadding: 8,
      labelPadding: 4,
      gridColor: INK,
      gridOpacity: 0.1,
      domainColor: INK,
      domainOpacity: 0.3,
      tickColor: INK,
      tickOpacity: 0.3,
    },
    axisXDiscrete: { labelAngle: labelsFit(spec, widthPx) ? 0 : -35 },
    legend: {
      ...GUIDE,
      ...(widthPx < NARROW_PX && { orient: "bottom", columns: 2, gradientLength: 140 }),
    },
    header: GUIDE,
  };
}

/** Whether the categories of the x axis can be written level. Vega would always turn them on end. */
function labelsFit({ data, encoding }: JsonObject, widthPx: number): boolean {
  const field = isObject(encoding) && isObject(encoding.x) ? encoding.x.field : undefined;
  if (typeof field !== "string" || !isObject(data) || !Array.isArray(data.values)) return false;
  const labels = [...new Set(data.values.filter(isObject).map((row) => String(row[field])))];
  const room = (widthPx - Y_AXIS_PX) / labels.length;
  return labels.every((label) => (label.length + 1) * LABEL_CHAR_PX <= room);
}

/** A single view fills the width, or shrinks to it. A compound one keeps its size and is scaled. */
export function fitted(spec: JsonObject, widthPx: number): JsonObject {
  const keys = Object.keys({ ...spec, ...(isObject(spec.encoding) && spec.encoding) });
  const plain = { ...spec, background: "transparent" };
  if (keys.some((key) => COMPOUND_KEYS.includes(key)) || isObject(spec.width)) return plain;
  return {
    ...plain,
    width: typeof spec.width === "number" ? Math.min(spec.width, widthPx) : widthPx,
    height: spec.height === "container" ? undefined : spec.height,
    autosize: { type: "fit-x", contains: "padding" },
  };
}
