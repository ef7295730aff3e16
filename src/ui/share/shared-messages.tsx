import { ChevronLeft, ChevronRight } from "lucide-react";
import { type ReactNode, useCallback, useMemo, useState } from "react";
import { branchTo, byId, childrenByParent, latestBelow, type Message } from "../../domain";
import type { Share } from "../../exchange/share";
import { Button, IconButton } from "../kit/controls/button";
import { ErrorBoundary } from "../kit/layout/error-boundary";
import { Notice } from "../kit/layout/notice";
import { ReadOnlyMessage } from "../messages/read-only-message";
import styles from "./share.module.css";

const PAGE_MESSAGES = 100;

interface SharedMessagesProps {
  share: Share;
  leafId: string | null;
  onBranch: (leafId: string) => void;
}

/** One branch of a shared chat, with a way to the others. */
export function SharedMessages({ share, leafId, onBranch }: SharedMessagesProps): ReactNode {
  const { messages, files } = share;
  const [count, setCount] = useState(PAGE_MESSAGES);
  const branch = useMemo(() => branchTo(leafId, byId(messages)), [leafId, messages]);
  const children = useMemo(() => childrenByParent(messages), [messages]);
  const getFile = useCallback((id: string) => Promise.resolve(files.get(id)), [files]);

  return (
    <div className={styles.messages}>
      {branch.slice(0, count).map((message) => (
        // Keyed by place, so the focus stays on the arrow when a sibling takes that place.
        <div key={message.depth}>
          <ErrorBoundary
            resetKey={message.id}
            fallback={() => <Notice tone="warning">This message cannot be shown.</Notice>}
          >
            <ReadOnlyMessage key={message.id} message={message} getFile={getFile} />
          </ErrorBoundary>
          <Siblings
            message={message}
            siblings={children.get(message.parentId) ?? []}
            onPick={(sibling) => onBranch(latestBelow(sibling, messages).id)}
          />
        </div>
      ))}
      {branch.length > count && (
        <Button onClick={() => setCount(count + PAGE_MESSAGES)}>
          Show more ({branch.length - count} left)
        </Button>
      )}
    </div>
  );
}

function Siblings(props: {
  message: Message;
  siblings: Message[];
  onPick: (sibling: Message) => void;
}): ReactNode {
  const { message, siblings, onPick } = props;
  if (siblings.length < 2) return null;
  const index = siblings.indexOf(message);
  const step = (by: number): void => onPick(siblings.at((index + by) % siblings.length) ?? message);
  return (
    <div className={styles.siblings} data-side={message.role}>
      <IconButton icon={ChevronLeft} label="Previous version" onClick={() => step(-1)} />
      <span className="muted">
        {index + 1} / {siblings.length}
      </span>
      <IconButton icon={ChevronRight} label="Next version" onClick={() => step(1)} />
    </div>
  );
}
