import { type ReactNode, useDeferredValue, useMemo } from "react";
import type { HandlerSet } from "../../domain";
import {
  activeSets,
  activeYaml,
  type HandlerDraft,
  handlerDraft,
  readHandlers,
} from "../../handlers";
import { useLive, useLoaded, useServices } from "../kit/services";
import { HandlerEditor } from "./handler-editor";
import { HandlerReference } from "./handler-reference";
import { ReviewSets } from "./review-sets";
import { TryMessage } from "./try-message";
import { useHandlerText } from "./use-handler-text";

export function HandlerSettings(): ReactNode {
  const { store } = useServices();
  const sets = useLive(() => store.read.all("handlers"), [store]);
  const kept = useLoaded(async () => ({ draft: await store.read.setting(handlerDraft) }), [store]);
  return sets && kept && <Loaded sets={sets} draft={kept.draft} />;
}

function Loaded({
  sets,
  draft,
}: {
  sets: HandlerSet[];
  draft: HandlerDraft | undefined;
}): ReactNode {
  const text = useHandlerText(activeYaml(sets), draft);
  const settled = useDeferredValue(text.value);
  const reading = useMemo(() => readHandlers(settled), [settled]);
  return (
    <>
      <ReviewSets sets={sets.filter(({ enabled }) => !enabled)} />
      <HandlerEditor setIds={activeSets(sets).map(({ id }) => id)} text={text} reading={reading} />
      <TryMessage handlers={reading.handlers} />
      <HandlerReference />
    </>
  );
}
