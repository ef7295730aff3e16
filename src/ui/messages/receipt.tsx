import { Check, CheckCheck, Clock } from "lucide-react";
import type { ReactNode } from "react";
import type { Message } from "../../domain";
import type { Receipt } from "../../rooms";
import { useOptionalSignal, useRoom } from "../open-chat/use-room";
import styles from "./message.module.css";

const LOOKS = {
  stored: [Clock, "Not sent yet"],
  sent: [Check, "Sent"],
  delivered: [CheckCheck, "Delivered"],
  read: [CheckCheck, "Read"],
} as const;

/** How far one's own message in a live chat has got. */
export function ReceiptMark({ receipt }: { receipt: Receipt | undefined }): ReactNode {
  if (!receipt) return null;
  const [Icon, words] = LOOKS[receipt];
  return (
    <span className={styles.receipt} data-receipt={receipt}>
      <Icon aria-hidden /> {words}
    </span>
  );
}

export function HostReceipt({ message }: { message: Message }): ReactNode {
  const { room } = useRoom(message.chatId);
  return (
    <ReceiptMark receipt={useOptionalSignal(room?.view, ({ receipts }) => receipts[message.id])} />
  );
}
