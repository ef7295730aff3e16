import { Archive } from "lucide-react";
import type { ReactNode } from "react";
import { archivedChats } from "../../store";
import { ChatList } from "../chat-list/chat-list";
import { EmptyState } from "../kit/layout/notice";
import { PageHeader } from "../kit/layout/page";
import { useLive, useServices } from "../kit/services";
import styles from "./trash.module.css";

export function ArchiveScreen(): ReactNode {
  const { store } = useServices();
  const chats = useLive(() => archivedChats(store), [store]);
  return (
    <>
      <PageHeader title="Archive" />
      {chats && (
        <div className={styles.archive}>
          {chats.length > 0 && (
            <p className="muted">
              These chats are left out of the sidebar. Search still finds them.
            </p>
          )}
          <ChatList label="Archive" chats={chats} flat>
            <EmptyState icon={Archive} title="The archive is empty">
              Archive a chat from its menu to keep it out of the sidebar. Search still finds it.
            </EmptyState>
          </ChatList>
        </div>
      )}
    </>
  );
}
