import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import type { AppHost } from "../../tools";
import {
  type AppPage,
  type AppSession,
  type AppView,
  connectApp,
  hostedPage,
} from "../../tools/mcp/apps";
import { createHostFrame } from "../../tools/sandbox";
import { download } from "../kit/download";
import { Notice } from "../kit/layout/notice";
import { useServices } from "../kit/services";
import { TOUCH } from "../kit/use-media";
import { useDarkTheme } from "../markdown/use-dark-theme";
import styles from "./mcp-apps.module.css";

const HEIGHT_PX = { least: 56, first: 240, most: 720 };

/** The names by which an app knows the page's own colours and fonts. */
const VARIABLES = {
  "--color-background-primary": "--bg-raised",
  "--color-background-secondary": "--bg",
  "--color-background-tertiary": "--bg-sunken",
  "--color-text-primary": "--text",
  "--color-text-secondary": "--text-muted",
  "--color-text-danger": "--danger",
  "--color-text-success": "--success",
  "--color-text-warning": "--warning",
  "--color-border-primary": "--border-strong",
  "--color-border-secondary": "--border",
  "--color-ring-primary": "--accent",
  "--font-sans": "--font",
  "--font-mono": "--font-mono",
};

type HostContext = Parameters<AppSession["update"]>[0];

function contextOf(holder: HTMLElement, isDark: boolean, isFull: boolean): HostContext {
  const computed = getComputedStyle(holder);
  const variables = Object.entries(VARIABLES).map(([name, own]) => [
    name,
    computed.getPropertyValue(own),
  ]);
  const [width, touch] = [holder.clientWidth, matchMedia(TOUCH).matches];
  return {
    theme: isDark ? "dark" : "light",
    styles: {
      variables: Object.fromEntries(variables) as NonNullable<HostContext["styles"]>["variables"],
    },
    displayMode: isFull ? "fullscreen" : "inline",
    availableDisplayModes: ["inline", "fullscreen"],
    containerDimensions: isFull
      ? { width, height: holder.clientHeight }
      : { width, maxHeight: HEIGHT_PX.most },
    locale: navigator.language,
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    platform: "web",
    deviceCapabilities: { touch, hover: !touch },
  };
}

interface AppFrameProps {
  title: string;
  page: AppPage;
  view: AppView;
  host: AppHost;
  /** Origins, parted by spaces. Another list starts the app again. */
  allowed: string;
  isFull: boolean;
  onFull: (on: boolean) => void;
}

/** The running app, in a frame that has no origin. */
export function AppFrame({
  title,
  page,
  view,
  host,
  allowed,
  isFull,
  onFull,
}: AppFrameProps): ReactNode {
  const { baseUrl } = useServices();
  const isDark = useDarkTheme();
  const holder = useRef<HTMLDivElement>(null);
  const session = useRef<AppSession>(undefined);
  const [height, setHeight] = useState(HEIGHT_PX.first);
  const [failure, setFailure] = useState<string>();

  const connect = useEffectEvent((port: MessagePort, element: HTMLElement) =>
    connectApp(port, view, host, contextOf(element, isDark, isFull), {
      onHeight: (pixels) => setHeight(Math.min(HEIGHT_PX.most, Math.max(HEIGHT_PX.least, pixels))),
      onFullScreen(on) {
        // Only while the user is at work in it may an app cover the chat.
        const isGranted =
          on && element.contains(document.activeElement) && navigator.userActivation.isActive;
        onFull(isGranted);
        return isGranted;
      },
      save: (file) => download(file.name, file),
    }),
  );

  useEffect(() => {
    if (!holder.current) return;
    const { port1, port2 } = new MessageChannel();
    const started = (session.current = connect(port1, holder.current));
    const frame = createHostFrame(
      baseUrl,
      hostedPage(page, title, allowed.split(" "), port2),
      setFailure,
    );
    holder.current.append(frame);
    return () => {
      frame.remove();
      started.close();
    };
  }, [baseUrl, page, title, allowed, host]);

  useEffect(() => {
    const element = holder.current;
    if (!element) return;
    const observer = new ResizeObserver(() =>
      session.current?.update(contextOf(element, isDark, isFull)),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, [isDark, isFull]);

  if (failure) return <Notice tone="error">{failure}</Notice>;
  return <div ref={holder} className={styles.frame} style={{ height }} />;
}
