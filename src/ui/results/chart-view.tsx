import { Download } from "lucide-react";
import {
  type PointerEvent,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { fail, isObject, type JsonObject, messageOf, type Result } from "../../lib";
import { drawChart, type Drawing } from "../../tools";
import { Button } from "../kit/controls/button";
import { download } from "../kit/download";
import { Notice, Spinner } from "../kit/layout/notice";
import panelStyles from "../kit/layout/panel.module.css";
import { useServices } from "../kit/services";
import { cleanChartSvg } from "./chart-svg";
import styles from "./results.module.css";

/** A chart is drawn again only when its room changes by this much. In between it is scaled. */
const WIDTH_STEP_PX = 40;
const KEPT_DRAWINGS = 12;

/** Recent drawings by width and specification, so that scrolling back to a chart does not jump. */
const kept = new Map<string, Result<Drawing>>();

export function ChartResult({
  view,
  fallback,
}: {
  view: JsonObject;
  fallback: ReactNode;
}): ReactNode {
  return isObject(view.spec) ? <ChartView spec={view.spec} /> : fallback;
}

function ChartView({ spec }: { spec: JsonObject }): ReactNode {
  const { sandboxes, baseUrl } = useServices();
  const holder = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [drawn, setDrawn] = useState<Result<Drawing>>();
  const [attempts, setAttempts] = useState(0);
  const [tip, setTip] = useState<{ text: string; x: number; y: number }>();

  useLayoutEffect(() => {
    const element = holder.current;
    if (!element) return;
    const measure = (): void =>
      setWidth(Math.floor(element.clientWidth / WIDTH_STEP_PX) * WIDTH_STEP_PX);
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width === 0) return;
    const key = width + JSON.stringify(spec);
    if (kept.has(key)) return setDrawn(kept.get(key));
    let current = true;
    void sandboxes()
      .then((loaded) => drawChart({ sandboxes: loaded, baseUrl }, spec, width))
      .catch((error: unknown) => fail(messageOf(error)))
      .then((result) => {
        // A failure is kept too, or a chart that times out would do so at every scroll.
        kept.set(key, result);
        for (const old of [...kept.keys()].slice(0, -KEPT_DRAWINGS)) kept.delete(old);
        if (current) setDrawn(result);
      });
    return () => void (current = false);
  }, [sandboxes, baseUrl, spec, width, attempts]);

  const svg = drawn?.ok ? drawn.value.svg : undefined;
  useLayoutEffect(() => {
    holder.current?.replaceChildren((svg && cleanChartSvg(svg)) ?? "");
  }, [svg]);

  useEffect(() => {
    if (!tip) return;
    const hide = (): void => setTip(undefined);
    addEventListener("scroll", hide, true);
    return () => removeEventListener("scroll", hide, true);
  }, [tip]);

  function point({ target, currentTarget, clientX, clientY }: PointerEvent<HTMLElement>): void {
    const text = (target as Element).getAttribute("data-tip");
    const box = currentTarget.getBoundingClientRect();
    const [x, y] = [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
    setTip(text ? { text, x: x * 100, y: y * 100 } : undefined);
  }
  function retry(): void {
    kept.delete(width + JSON.stringify(spec));
    setDrawn(undefined);
    setAttempts(attempts + 1);
  }
  function save(): void {
    const text = new XMLSerializer().serializeToString(holder.current?.firstChild ?? new Text());
    download("chart.svg", new Blob([text], { type: "image/svg+xml" }));
  }

  const title = [spec.description, spec.title].find((text) => typeof text === "string");
  return (
    <div className={drawn?.ok === false ? undefined : panelStyles.panel}>
      <div
        className={styles.chart}
        aria-busy={!drawn}
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ pointerType }) => pointerType === "mouse" && setTip(undefined)}
      >
        <div
          ref={holder}
          {...(svg && { role: "img", "aria-label": title ? `Chart: ${title}` : "Chart" })}
        />
        {!drawn && <Spinner label="Drawing the chart" />}
        {drawn?.ok === false && (
          <Notice tone="error" actions={<Button onClick={retry}>Try again</Button>}>
            The chart could not be drawn. {drawn.error}
          </Notice>
        )}
        {tip && (
          <div
            role="tooltip"
            className={styles.tip}
            style={{
              left: `${tip.x}%`,
              top: `${tip.y}%`,
              translate: `${-tip.x}% ${tip.y > 40 ? "calc(-100% - 12px)" : "20px"}`,
            }}
          >
            {tip.text}
          </div>
        )}
      </div>
      {drawn?.ok !== false && (
        <div className={panelStyles.footer}>
          <span className="grow" />
          <Button variant="ghost" icon={Download} disabled={!svg} onClick={save}>
            Download SVG
          </Button>
        </div>
      )}
    </div>
  );
}
