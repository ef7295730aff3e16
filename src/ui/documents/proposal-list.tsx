import { Check, Crosshair, X } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { counted } from "../../lib";
import {
  acceptProposals,
  type DocumentSession,
  type Proposal,
  rejectProposals,
} from "../../library/documents";
import { Button, IconButton } from "../kit/controls/button";
import { showToast } from "../kit/layout/toast";
import styles from "./documents.module.css";

/** How much of the line is shown around a change. */
const CONTEXT_CHARS = 60;
const LONGEST_PIECE_CHARS = 20_000;

interface ProposalListProps {
  session: DocumentSession;
  proposals: readonly Proposal[];
  onShow: (proposal: Proposal) => void;
  /** The last one was decided, and the list is about to go. */
  onDone: () => void;
}

/** The proposed changes, each as a difference from the text as it is now. */
export function ProposalList({ session, proposals, onShow, onDone }: ProposalListProps): ReactNode {
  const text = session.text.toJSON();
  function decide(isAccepted: boolean, chosen: readonly Proposal[], pressed: HTMLElement): void {
    const ids = chosen.map(({ id }) => id);
    const item = pressed.closest("li");
    const neighbour = item?.nextElementSibling ?? item?.previousElementSibling;
    const outcome = isAccepted ? acceptProposals(session, ids) : rejectProposals(session, ids);
    if (outcome?.ok === false)
      return showToast({ text: `${outcome.error} with this change.`, error: true });
    if (neighbour)
      neighbour.querySelector<HTMLElement>(`[name=${pressed.getAttribute("name")}]`)?.focus();
    else onDone();
  }
  const buttons = (chosen: readonly Proposal[], all: "" | " all"): ReactNode => (
    <>
      <Button
        name="reject"
        variant="ghost"
        icon={X}
        onClick={(event) => decide(false, chosen, event.currentTarget)}
      >
        Reject{all}
      </Button>
      <Button
        name="accept"
        variant={all || proposals.length === 1 ? "primary" : "secondary"}
        icon={Check}
        onClick={(event) => decide(true, chosen, event.currentTarget)}
      >
        Accept{all}
      </Button>
    </>
  );

  return (
    <section aria-label="Proposed changes" className={styles.proposals}>
      <div className="row">
        <strong role="status" className="grow">
          {counted(proposals.length, "change")} proposed
        </strong>
        {proposals.length > 1 && buttons(proposals, " all")}
      </div>
      <ul>
        {proposals.map((proposal) => (
          <li key={proposal.id}>
            <Difference text={text} proposal={proposal} />
            <div className={styles.decision}>
              <IconButton
                icon={Crosshair}
                label="Show in the text"
                onClick={() => onShow(proposal)}
              />
              {buttons([proposal], "")}
            </div>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Difference({
  text,
  proposal: { edits },
}: {
  text: string;
  proposal: Proposal;
}): ReactNode {
  const [start, end] = [edits[0]?.from ?? 0, edits.at(-1)?.to ?? 0];
  const before = text.slice(Math.max(0, start - CONTEXT_CHARS), start).replace(/^[^]*\n/, "");
  const after = text.slice(end, end + CONTEXT_CHARS).replace(/\r?\n[^]*/, "");
  return (
    <p dir="auto" className={styles.difference}>
      {before.length < CONTEXT_CHARS ? before : `…${before.replace(/^\S{0,20}/, "")}`}
      {edits.map(({ from, to, insert }, index) => (
        <Fragment key={index}>
          {shortened(text.slice(edits[index - 1]?.to ?? from, from), 3 * CONTEXT_CHARS)}
          {from < to && <del>{shortened(text.slice(from, to), LONGEST_PIECE_CHARS)}</del>}
          {insert && <ins>{shortened(insert, LONGEST_PIECE_CHARS)}</ins>}
        </Fragment>
      ))}
      {after.length < CONTEXT_CHARS ? after : `${after.replace(/\S{0,20}$/, "")}…`}
    </p>
  );
}

function shortened(text: string, mostChars: number): string {
  return text.length > mostChars
    ? `${text.slice(0, mostChars / 2)} … ${text.slice(-mostChars / 2)}`
    : text;
}
