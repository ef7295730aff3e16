import { Radio } from "lucide-react";
import type { ReactNode } from "react";
import { listed } from "../../lib";
import type { RoomView, Seated } from "../../rooms";
import { classes } from "../kit/classes";
import styles from "./live.module.css";

/** How the room stands, in a sentence. */
export function statusOf(seat: Seated | "none" | undefined, view: RoomView | undefined): string {
  if (!view) {
    if (seat === "none") return "This chat is live on another device.";
    return seat === "elsewhere" ? "This live chat is open in another tab." : "Connecting…";
  }
  const { line, people, mode } = view;
  const relay = new URL(view.relay).host;
  const host = people.find(({ isHost }) => isHost);
  if (line === "connecting") return "Connecting…";
  if (line === "offline") return `Cannot reach ${relay}. Messages wait here.`;
  if (line === "refused")
    return host?.isSelf
      ? `${relay} refuses this room. Check that you are signed in there.`
      : `${relay} does not serve this room now. It will when the host is back.`;
  if (!mode) return "Waiting for the host to let you in. Their Whittle must be open.";

  const others = people.filter(({ isSelf, isPresent }) => isPresent && !isSelf);
  const typing = others.filter(({ isTyping }) => isTyping);
  const subject = (some: typeof others): string =>
    `${listed(some.map(({ name }) => name))} ${some.length > 1 ? "are" : "is"}`;
  const away = host?.isPresent ? "" : " The host is away.";
  if (typing.length > 0) return `${subject(typing)} typing…`;
  return others.length > 0 ? `${subject(others)} here.${away}` : `Nobody else is here.${away}`;
}

interface StatusBarProps {
  seat: Seated | "none" | undefined;
  view: RoomView | undefined;
  children: ReactNode;
}

/** The line above the composer of a live chat. */
export function StatusBar({ seat, view, children }: StatusBarProps): ReactNode {
  return (
    <div className={styles.bar}>
      <Radio aria-hidden className={classes(view?.line === "online" && styles.online)} />
      {view?.problem ? (
        <p role="alert" className="grow">
          {view.problem}
        </p>
      ) : (
        <p role="status" aria-label="Live chat" className="grow">
          {statusOf(seat, view)}
        </p>
      )}
      {children}
    </div>
  );
}
