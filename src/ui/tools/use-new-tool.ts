import { useLocation } from "wouter";
import { modulePath } from "../../domain";
import { NEW_MODULE, startDraft } from "../../tools/modules/drafts";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";

/** Gives the function that opens the editor on a source, or on the starter. An earlier draft is kept. */
export function useNewTool(): (source?: string) => void {
  const { store } = useServices();
  const [, navigate] = useLocation();
  return (source) =>
    attempt(startDraft(store, source).then(() => navigate(modulePath(NEW_MODULE))));
}
