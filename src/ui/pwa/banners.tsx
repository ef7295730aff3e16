import { Bot, LogIn, type LucideIcon, RefreshCw, Smartphone, TriangleAlert, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Redirect, useLocation } from "wouter";
import * as z from "zod/mini";
import type { OfflineCopy } from "../../app";
import { callsOf, chatPath, defineSetting, isAtWork, needsApproval } from "../../domain";
import { saveSetting } from "../../store";
import { Button, IconButton, LinkButton } from "../kit/controls/button";
import { CopyButton } from "../kit/controls/copy-button";
import { RescueButtons } from "../kit/layout/rescue-buttons";
import { attempt } from "../kit/layout/toast";
import { useLive, useLoaded, useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { isInstalled, isIos } from "./platform";
import styles from "./pwa.module.css";

/** What the user must hear of on whichever screen they are. */
export function Banners(): ReactNode {
  const { offlineCopy } = useServices();
  const copy = useLoaded(() => offlineCopy(), [offlineCopy]);
  return (
    <>
      <SignedOut />
      <AgentWaits />
      <Vanished />
      <NotSaved />
      {copy && <Update copy={copy} />}
      {isIos() && <IosStorage />}
    </>
  );
}

interface BannerProps {
  icon: LucideIcon;
  words: string;
  alert?: boolean;
  onDismiss: () => void;
  children: ReactNode;
}

function Banner({ icon: Icon, words, alert, onDismiss, children }: BannerProps): ReactNode {
  return (
    <div
      role={alert ? "alert" : undefined}
      aria-live={alert ? undefined : "polite"}
      className={styles.banner}
    >
      <Icon aria-hidden />
      <div>
        <span>{words}</span>
        {children}
      </div>
      <IconButton icon={X} label="Dismiss" onClick={onDismiss} />
    </div>
  );
}

function SignedOut(): ReactNode {
  const { config, baseUrl } = useServices();
  const [shown, setShown] = useState(config.isSignedOut);
  const [path] = useLocation();
  // A static host sends the app for this address too, once its proxy has let the user in.
  if (path === "/login") return <Redirect to="/" replace />;
  if (!shown || (config.isVisitor && /^\/(share|live|c\/)/.test(path))) return null;
  // The service worker leaves this address to the host.
  const signIn = (): void => location.assign(new URL("login", baseUrl));
  return (
    <Banner
      alert
      icon={LogIn}
      words="You are signed out of this site, so its models are missing. Your chats are still here."
      onDismiss={() => setShown(false)}
    >
      <Button onClick={signIn}>Sign in</Button>
    </Banner>
  );
}

function AgentWaits(): ReactNode {
  const { store } = useServices();
  const [path] = useLocation();
  const [dismissed, setDismissed] = useState<string>();
  const waiting = useLive(async () => {
    const messages = await store.read.messagesWithStatus(["waiting"]);
    return messages.findLast(
      ({ kind, deviceId, parts }) =>
        kind === "agent" && deviceId === store.deviceId && callsOf(parts).some(needsApproval),
    );
  }, [store]);
  if (!waiting || waiting.id === dismissed || path === chatPath(waiting.chatId)) return null;
  return (
    <Banner
      icon={Bot}
      words={`Another agent wants to run ${callsOf(waiting.parts).find(needsApproval)?.name}.`}
      onDismiss={() => setDismissed(waiting.id)}
    >
      <LinkButton href={chatPath(waiting.chatId, waiting.id)}>Review the call</LinkButton>
    </Banner>
  );
}

function Vanished(): ReactNode {
  const [shown, setShown] = useState(useServices().dataVanished);
  if (!shown) return null;
  return (
    <Banner
      alert
      icon={TriangleAlert}
      words="The browser has deleted Whittle's database since your last visit, as it may after a crash or on a full disk. Restore a backup, or connect sync again."
      onDismiss={() => setShown(false)}
    >
      <LinkButton href="/settings/data">Restore a backup</LinkButton>
    </Banner>
  );
}

function NotSaved(): ReactNode {
  const { store, errors } = useServices();
  const failure = useSignal(store.writeFailure);
  const [dismissed, setDismissed] = useState<unknown>();
  useEffect(() => failure && console.error(failure.error), [failure]);
  if (!failure || failure === dismissed) return null;
  const cause =
    failure.kind === "full"
      ? "the browser's storage is full. Free some disk space or empty the trash"
      : "the browser's storage failed. Restarting the browser often helps";
  return (
    <Banner
      alert
      icon={TriangleAlert}
      words={`Not saved: ${cause}. What is on screen is kept while this tab stays open.`}
      onDismiss={() => setDismissed(failure)}
    >
      <RescueButtons errors={errors} />
    </Banner>
  );
}

function Update({ copy }: { copy: OfflineCopy }): ReactNode {
  const { store } = useServices();
  const update = useSignal(copy.update);
  const accepted = update === "accepted";
  const busy = useLive(async () => {
    if (!accepted) return true;
    const unfinished = await store.read.messagesWithStatus(["streaming", "waiting", "queued"]);
    return unfinished.some((message) => isAtWork(message, store.deviceId));
  }, [store, accepted]);
  useEffect(() => {
    if (busy === false) attempt(copy.applyUpdate());
  }, [busy, copy]);

  if (update === "none" || update === "put-off") return null;
  return (
    <Banner
      icon={RefreshCw}
      words={
        accepted && busy
          ? "Whittle will update when the answer ends."
          : "A new version of Whittle is ready."
      }
      onDismiss={() => copy.update.set("put-off")}
    >
      {!accepted && <Button onClick={() => copy.update.set("accepted")}>Update</Button>}
    </Banner>
  );
}

const iosNoteDismissed = defineSetting("local", "iosNoteDismissed", z.boolean(), false);

/** Safari can evict what a site stored, and the installed app does not see it. Each is said when it starts to matter. */
function IosStorage(): ReactNode {
  const { store } = useServices();
  const [path] = useLocation();
  const state = useLive(
    async () => ({
      dismissed: await store.read.setting(iosNoteDismissed),
      used: (await store.read.lastActiveAt()) !== undefined,
    }),
    [store],
  );
  if (!state || state.dismissed || path.startsWith("/settings")) return null;
  const dismiss = (): void => attempt(saveSetting(store, iosNoteDismissed, true));

  if (isInstalled())
    return (
      !state.used && (
        <Banner
          icon={Smartphone}
          words="The installed app has storage of its own, so chats from Safari are not here yet."
          onDismiss={dismiss}
        >
          <LinkButton href="/settings/app">Bring them over</LinkButton>
        </Banner>
      )
    );
  if (path === "/share")
    return (
      <Banner
        icon={Smartphone}
        words="Links open in Safari. To read this one in the installed app, paste it there in Settings → Data."
        onDismiss={dismiss}
      >
        <CopyButton worded label="Copy the link" text={() => location.href} />
      </Banner>
    );
  return (
    state.used && (
      <Banner
        icon={Smartphone}
        words="Safari may delete your chats after a week without a visit. Installed, Whittle keeps them."
        onDismiss={dismiss}
      >
        <LinkButton href="/settings/app">How to install</LinkButton>
      </Banner>
    )
  );
}
