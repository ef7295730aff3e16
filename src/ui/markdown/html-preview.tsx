import { Play, Square } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { createHostFrame, hasScripts, previewPage } from "../../tools/sandbox";
import { Button } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import panelStyles from "../kit/layout/panel.module.css";
import { useServices } from "../kit/services";
import styles from "./html-preview.module.css";

const HEIGHT_PX = { least: 56, first: 200, most: 560 };

/** HTML or SVG in a sandboxed frame that can make no request. Its scripts run only on a click. */
export function HtmlPreview({ html }: { html: string }): ReactNode {
  const { baseUrl } = useServices();
  const holder = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState(HEIGHT_PX.first);
  const [failure, setFailure] = useState<string>();
  // The click counts for this very text, so that new code never inherits it.
  const [allowed, setAllowed] = useState<string>();
  const running = allowed === html;
  const scripted = useMemo(() => hasScripts(html), [html]);

  useEffect(() => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => {
      if (typeof data !== "number" || !(data >= 0)) return;
      // A script may lay its page out over the whole frame, which then has no height of its own.
      const least = running && data < HEIGHT_PX.least ? HEIGHT_PX.most : HEIGHT_PX.least;
      setHeight(Math.min(HEIGHT_PX.most, Math.max(least, data)));
    };
    let frame: HTMLIFrameElement | undefined;
    let current = true;
    void previewPage(html, running, port2).then((page) => {
      if (!current) return;
      setFailure(undefined);
      frame = createHostFrame(baseUrl, page, setFailure);
      holder.current?.append(frame);
    });
    return () => {
      current = false;
      frame?.remove();
      port1.close();
    };
  }, [baseUrl, html, running]);

  return (
    <div className={panelStyles.panel}>
      {failure && <Notice tone="error">{failure}</Notice>}
      <div ref={holder} className={styles.preview} style={{ height }} hidden={Boolean(failure)} />
      {scripted && (
        <div className={panelStyles.footer}>
          <span className="grow">{running ? "Scripts are running" : "Scripts are off"}</span>
          <Button
            variant="ghost"
            icon={running ? Square : Play}
            onClick={() => setAllowed(running ? undefined : html)}
          >
            {running ? "Stop scripts" : "Run scripts"}
          </Button>
        </div>
      )}
    </div>
  );
}
