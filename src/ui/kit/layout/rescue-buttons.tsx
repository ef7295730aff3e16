import { ClipboardCopy, Download } from "lucide-react";
import { type ReactNode, useContext } from "react";
import type { ErrorLog } from "../../../app";
import { Button } from "../controls/button";
import { ServicesContext } from "../services";
import { attempt, showToast } from "./toast";

/** The way out of any fault: all data as a backup, and a report to attach to a bug. */
export function RescueButtons({ errors }: { errors: ErrorLog }): ReactNode {
  return (
    <>
      <Button
        icon={Download}
        onClick={() => attempt(import("../export-now").then((found) => found.exportRescue()))}
      >
        Export my data
      </Button>
      <CopyDiagnostics errors={errors} />
    </>
  );
}

export function CopyDiagnostics({ errors }: { errors: ErrorLog }): ReactNode {
  const services = useContext(ServicesContext);
  async function copy(): Promise<void> {
    const { diagnostics } = await import("../../../app/diagnostics");
    await navigator.clipboard.writeText(await diagnostics(errors, services));
    showToast({ text: "Diagnostics copied, without keys or secrets." });
  }
  return (
    <Button icon={ClipboardCopy} onClick={() => attempt(copy())}>
      Copy diagnostics
    </Button>
  );
}
