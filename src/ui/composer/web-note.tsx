import { Globe, X } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { isWebOn, searcherFor } from "../../domain";
import type { ModelInfo } from "../../providers";
import { Button, IconButton } from "../kit/controls/button";
import { useServices } from "../kit/services";
import { useWebChoices } from "../web/use-web-choices";
import { Note } from "./composer-notes";
import styles from "./composer.module.css";
import { ServiceDialog } from "./web-switch";

/**
 * While Web is on: who will see the queries, until the user dismisses that or sends a message past
 * it; or why this model will not search.
 */
export function WebNote({ info, busy }: { info: ModelInfo; busy: boolean }): ReactNode {
  const { config } = useServices();
  const [choices, change] = useWebChoices();
  const [choosing, setChoosing] = useState(false);
  const searcher =
    choices && isWebOn(choices, config) ? searcherFor(info, choices, config) : undefined;
  const { told = [] } = choices ?? {};
  const untold =
    searcher?.by !== "nobody" && searcher && !told.includes(searcher.name) && searcher.name;

  const dismiss = (): void => void (untold && change({ told: [...told, untold] }));
  const onAnswered = useEffectEvent(dismiss);
  useEffect(() => (busy ? onAnswered : undefined), [busy]);

  if (searcher?.by !== "nobody" && !untold) return null;
  return (
    <div className={styles.notes} aria-live="polite">
      {searcher.by !== "nobody" ? (
        <Note
          icon={Globe}
          words={
            searcher.by === "provider"
              ? `Web is on. ${searcher.name} searches for this model, so it and its search partners will see the queries. It may charge for each.`
              : `Web is on. ${searcher.name} will see the queries that the model writes from this chat.`
          }
        >
          <IconButton icon={X} label="Dismiss" onClick={dismiss} />
        </Note>
      ) : searcher.lacks === "tools" ? (
        <Note
          icon={Globe}
          words={`${info.name} cannot call tools, so it will not search the web.`}
        />
      ) : (
        <Note icon={Globe} words={`${info.name} cannot search by itself.`}>
          <Button variant="ghost" onClick={() => setChoosing(true)}>
            Choose a search service
          </Button>
        </Note>
      )}
      {choosing && <ServiceDialog action="Save" onClose={() => setChoosing(false)} />}
    </div>
  );
}
