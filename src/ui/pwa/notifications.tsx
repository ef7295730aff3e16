import { type ReactNode, useState } from "react";
import { notifyWhenHidden } from "../../app";
import { Switch } from "../kit/controls/field";
import { Notice } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useSetting } from "../kit/services";
import { isInstalled, isIos } from "./platform";

export function Notifications(): ReactNode {
  const [wanted, setWanted] = useSetting(notifyWhenHidden);
  const [permission, setPermission] = useState(() =>
    "Notification" in window ? Notification.permission : undefined,
  );

  async function ask(): Promise<void> {
    const answer = await Notification.requestPermission();
    setPermission(answer);
    setWanted(answer === "granted");
  }
  return (
    <Section title="Notifications" description="For this device.">
      <Switch
        label="Tell me when a hidden chat finishes or needs approval"
        hint="A notification with the chat's title, and a badge on the installed app."
        checked={wanted && permission === "granted"}
        disabled={!permission}
        onChange={(on) => (on ? attempt(ask()) : setWanted(false))}
      />
      {permission === "denied" && (
        <Notice tone="warning">
          The browser blocks notifications from this site. Allow them in its site settings.
        </Notice>
      )}
      {!permission && (
        <Notice>
          {isIos() && !isInstalled()
            ? "On iPhone and iPad, only the installed app can notify."
            : "This browser has no notifications."}
        </Notice>
      )}
    </Section>
  );
}
