import { type ReactNode, useEffect, useRef, useState } from "react";
import { callsOf, isReadable, isUnfinished, type Message, needsApproval } from "../../../domain";

/** Tells screen readers when the last message ends or needs approval, and nothing in between. */
export function Announcer({ message }: { message: Message | undefined }): ReactNode {
  const [words, setWords] = useState("");
  const underWay = useRef<string>(undefined);
  useEffect(() => {
    if (!message || !isReadable(message)) return;
    const asking = callsOf(message.parts)
      .filter(needsApproval)
      .map(({ name }) => name);
    if (asking.length > 0) setWords(`Approval needed for ${asking.join(", ")}.`);
    else if (isUnfinished(message)) setWords("");
    else if (underWay.current === message.id && message.status === "done")
      setWords("Answer finished.");
    underWay.current = isUnfinished(message) ? message.id : undefined;
  }, [message]);
  return (
    <div aria-live="polite" className="visually-hidden">
      {words}
    </div>
  );
}
