import { Ban } from "lucide-react";
import type { ReactNode } from "react";
import { splitModelRef } from "../../domain";
import { type Ability, forgetRefusal, type Refusal, standingRefusals } from "../../providers";
import { Button } from "../kit/controls/button";
import { RowList, Section } from "../kit/layout/page";
import { attempt, showToast } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import styles from "./models.module.css";
const WITHOUT: Record<string, string> = {
  tools: "tools",
  vision: "images",
  pdf: "whole PDFs",
  audio: "audio",
  webSearch: "web search",
} satisfies Record<Ability, string>;

function sentenceOf({ model, ability }: Refusal): string {
  return `${splitModelRef(model).modelId} refused ${WITHOUT[ability] ?? ability}`;
}

function OfferAgain({ refusal }: { refusal: Refusal }): ReactNode {
  const { store } = useServices();
  const what = WITHOUT[refusal.ability] ?? refusal.ability;
  async function forget(): Promise<void> {
    await forgetRefusal(store, refusal);
    showToast({
      text: `The next request to ${splitModelRef(refusal.model).modelId} offers ${what} again.`,
    });
  }
  return <Button onClick={() => attempt(forget())}>Offer again</Button>;
}

/** Under the answer that a model gave after it had refused something. */
export function RefusalNotes({ refused }: { refused: readonly Refusal[] }): ReactNode {
  return refused.map((refusal) => (
    <div key={refusal.ability} role="status" className={styles.refusal}>
      <Ban aria-hidden />
      <span title={refusal.detail}>{sentenceOf(refusal)}, and now answers without.</span>
      <OfferAgain refusal={refusal} />
    </div>
  ));
}

export function RefusalList(): ReactNode {
  const services = useServices();
  const refused = useLive(() => standingRefusals(services), [services]);
  if (!refused?.length) return null;
  return (
    <Section
      title="What models refused"
      description="These are left out of their requests. Offer one again once you have changed the model or its server."
    >
      <RowList label="What models refused">
        {refused.map((refusal) => (
          <li key={`${refusal.model} ${refusal.ability}`}>
            <div className={styles.words}>
              <span className={styles.strong}>{sentenceOf(refusal)}</span>
              <span className="muted">{refusal.detail}</span>
            </div>
            <OfferAgain refusal={refusal} />
          </li>
        ))}
      </RowList>
    </Section>
  );
}
