import { Puzzle } from "lucide-react";
import {
  type ActionOutcome,
  type ActionTarget,
  offeredActions,
  type OfferedAction,
  performAction,
} from "../../../chat/hooks";
import { moduleTitle, type ToolResult } from "../../../domain";
import { counted, createSignal } from "../../../lib";
import type { FeatureContext } from "../../feature/feature";
import type { MenuItem } from "../../kit/controls/menu";
import { overlay, showDialog } from "../../kit/keyboard/overlay";
import { lazy } from "../../kit/layout/lazy";
import { attempt, showToast } from "../../kit/layout/toast";
import { focusComposerUnlessTouch } from "../../open-chat/focus";

const ActionDialog = lazy(async () => (await import("./action-dialog")).ActionDialog);

/** An action that only fills the composer should not flash a dialog. */
const QUIET_MS = 600;

/** The menu items for the actions that the user's modules have on the subject. */
export async function actionItems(
  target: ActionTarget,
  context: FeatureContext,
): Promise<MenuItem[]> {
  return (await offeredActions(context.services.store, target)).map((offered) => ({
    label: offered.action.label,
    icon: Puzzle,
    keywords: moduleTitle(offered.module),
    run: () => attempt(perform(offered, target, context)),
  }));
}

async function perform(
  offered: OfferedAction,
  target: ActionTarget,
  { services, navigate }: FeatureContext,
): Promise<void> {
  const control = new AbortController();
  const result = createSignal<ToolResult | undefined>(undefined);
  const dialog: Parameters<typeof showDialog>[0] = (close) => (
    <ActionDialog
      label={offered.action.label}
      result={result}
      onClose={() => {
        control.abort();
        close();
      }}
    />
  );
  const timer = setTimeout(showDialog, QUIET_MS, dialog);
  let outcome: ActionOutcome | undefined;
  try {
    outcome = await performAction(services, offered, target, control.signal);
  } finally {
    clearTimeout(timer);
    if (outcome?.did !== "show" && overlay.get() === dialog) overlay.set(undefined);
  }
  if (control.signal.aborted) return;

  if (outcome.did === "show") {
    result.set(outcome.result);
    showDialog(dialog);
  } else if (outcome.did === "propose") {
    const { count } = outcome;
    showToast({ text: count > 0 ? `Proposed ${counted(count, "change")}` : "Nothing to change" });
  } else if (outcome.chatId === undefined) navigate("/new");
  // A dialog that is closing gives the focus back to where it was.
  else setTimeout(focusComposerUnlessTouch);
}
