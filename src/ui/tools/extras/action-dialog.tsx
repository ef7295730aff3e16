import type { ReactNode } from "react";
import type { ToolResult } from "../../../domain";
import type { Signal } from "../../../lib";
import { WrittenFiles } from "../../calls/written-files";
import { Button } from "../../kit/controls/button";
import { Dialog } from "../../kit/dialogs/dialog";
import { Spinner } from "../../kit/layout/notice";
import { useSignal } from "../../kit/use-signal";
import { ResultViews } from "../../results/result-views";
import { ToolOutput } from "../../results/tool-output";

interface ActionDialogProps {
  label: string;
  /** Unset while the action runs. */
  result: Signal<ToolResult | undefined>;
  onClose: () => void;
}

export function ActionDialog({ label, result: coming, onClose }: ActionDialogProps): ReactNode {
  const result = useSignal(coming);
  const isPlain = !result?.views && !result?.files;
  return (
    <Dialog
      wide={!isPlain}
      title={label}
      onClose={onClose}
      actions={!result && <Button onClick={onClose}>Stop</Button>}
    >
      <div role={result?.ok === false ? "alert" : "status"} className="stack">
        {!result && (
          <p className="row muted">
            <Spinner /> Running…
          </p>
        )}
        {result?.views && <ResultViews views={result.views} text={result.text} />}
        {result?.files && <WrittenFiles files={result.files} />}
        {result && (isPlain || result.logs) && <ToolOutput result={result} />}
      </div>
    </Dialog>
  );
}
