import { X } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { reminderDismissedAt, reminderDue } from "../../exchange/backup";
import { saveSetting } from "../../store";
import { IconButton } from "../kit/controls/button";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import styles from "./backup-reminder.module.css";

/** In the sidebar's foot. Renders nothing until a backup is overdue. */
export function BackupReminder(): ReactNode {
  const { store } = useServices();
  const due = useLive(() => reminderDue(store.read, Date.now()), [store]);
  if (!due) return null;
  return (
    <div className={styles.reminder}>
      <p className="grow">
        {due === "folder" ? "Automatic backups have stopped." : "Your newer chats have no backup."}{" "}
        <Link href="/settings/data">{due === "folder" ? "Resume them" : "Make one"}</Link>
      </p>
      <IconButton
        icon={X}
        label="Remind me in two weeks"
        onClick={() => attempt(saveSetting(store, reminderDismissedAt, Date.now()))}
      />
    </div>
  );
}
