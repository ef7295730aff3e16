import {
  Bot,
  Globe,
  Image,
  Info,
  ListCollapse,
  type LucideIcon,
  Scissors,
  SquareTerminal,
} from "lucide-react";
import type { ReactNode } from "react";
import { type Message, say } from "../../domain";
import styles from "./message.module.css";

function headingOf({ kind, handlerUrl, keepFromDepth, notice }: Message): [LucideIcon, string] {
  switch (kind) {
    case "handler":
      return [Globe, `Whittle · reply from the web handler ${handlerUrl ?? ""}`];
    case "summary":
      return [
        ListCollapse,
        `Whittle · summary that the model gets in place of ${keepFromDepth ? "the older turns" : "all above"}`,
      ];
    case "divider":
      return [Scissors, "Nothing above this line goes to the model"];
    case "image":
      return [Image, "Whittle · generated image"];
    case "run":
      return [SquareTerminal, "Whittle · code that you ran"];
    case "agent":
      return [Bot, "Whittle · call from another agent"];
    default:
      return [Info, notice ? `Whittle · ${say(notice)}` : "Whittle"];
  }
}

/** Marks a message as coming from the app, and not from the user or the model. */
export function AppHeading({ message }: { message: Message }): ReactNode {
  if (message.role !== "app") return null;
  const [Icon, words] = headingOf(message);
  return (
    <p className={message.kind === "divider" ? styles.divider : styles.heading}>
      <Icon aria-hidden />
      <span>{words}</span>
    </p>
  );
}
