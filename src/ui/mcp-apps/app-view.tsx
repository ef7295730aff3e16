import { Maximize2, Minimize2, Play, RotateCw } from "lucide-react";
import { type ReactNode, useContext, useEffect, useMemo, useRef, useState } from "react";
import { fail, type JsonObject, listed, messageOf, type Result } from "../../lib";
import { type AppHost, serverIdOf, type ToolInfo } from "../../tools";
import {
  allowedOrigins,
  allowOrigins,
  type AppPage,
  type AppView,
  appViewSchema,
  readAppPage,
} from "../../tools/mcp/apps";
import { ShownCallContext } from "../calls/shown-call";
import { classes } from "../kit/classes";
import { Button, IconButton } from "../kit/controls/button";
import { Notice, Spinner } from "../kit/layout/notice";
import panelStyles from "../kit/layout/panel.module.css";
import { attempt } from "../kit/layout/toast";
import { useLive, useLoaded, useServices } from "../kit/services";
import { ChatControlsContext } from "../open-chat/chat-controls";
import { AppFrame } from "./app-frame";
import { AppQuestions } from "./app-questions";
import styles from "./mcp-apps.module.css";

/** A tool's own interface. Without its server, or outside the chat, the result's text stands for it. */
export function AppResult({
  view,
  fallback,
}: {
  view: JsonObject;
  fallback: ReactNode;
}): ReactNode {
  const services = useServices();
  const shown = useContext(ShownCallContext);
  const isInChat = useContext(ChatControlsContext) !== undefined;
  const parsed = useMemo(() => appViewSchema.safeParse(view).data, [view]);
  const [{ id = "", chatId = "", deviceId }, { callId = "", tool: ref }] = [
    { ...shown?.message },
    { ...shown?.call },
  ];
  // A call that ran elsewhere may come from anybody's backup, so its app waits for a click.
  const [isStarted, setIsStarted] = useState(deviceId === services.store.deviceId);
  const found = useLoaded(async () => {
    const [tool] = ref && isInChat ? await (await services.toolbox()).resolve([ref]) : [];
    const server = tool && (await services.store.read.get("mcpServers", serverIdOf(tool.ref)));
    if (!tool || !server) return false;
    const host = await (await services.turns()).hostApp({ id, chatId }, { callId, tool: ref });
    return { tool, host, server: server.url };
  }, [services, isInChat, id, chatId, callId, ref]);

  if (found === undefined) return <div className={classes(panelStyles.panel, styles.waiting)} />;
  if (!found || !parsed) return fallback;
  if (!isStarted)
    return (
      <div>
        <Button icon={Play} onClick={() => setIsStarted(true)}>
          Show the app from {found.tool.group}
        </Button>
      </div>
    );
  return (
    <App {...found} view={parsed} questions={<AppQuestions messageId={id} callId={callId} />} />
  );
}

interface AppProps {
  tool: ToolInfo;
  /** Its address. */
  server: string;
  host: AppHost;
  view: AppView;
  questions: ReactNode;
}

function App({ tool, server, host, view, questions }: AppProps): ReactNode {
  const { store } = useServices();
  const panel = useRef<HTMLDivElement>(null);
  const [loads, setLoads] = useState(0);
  const [page, setPage] = useState<Result<AppPage>>();
  const [isDeclined, setIsDeclined] = useState(false);
  const [isFull, setIsFull] = useState(false);

  const allowed = useLive(
    async () => (await store.read.setting(allowedOrigins))[server] ?? [],
    [store, server],
  );

  useEffect(() => {
    const left = new AbortController();
    void readAppPage(host, tool, location.origin, left.signal)
      .catch((error: unknown) => fail(messageOf(error)))
      .then((read) => left.signal.aborted || setPage(read));
    return () => left.abort();
  }, [host, tool, loads]);

  // Moving the frame would load it again, so the panel itself goes to the top layer.
  useEffect(() => {
    if (isFull) panel.current?.showPopover();
  }, [isFull]);

  function reload(): void {
    setPage(undefined);
    setLoads(loads + 1);
  }
  const origins = page?.ok ? page.value.origins : [];
  const wanted = origins.filter((origin) => !allowed?.includes(origin));
  const reached = origins.filter((origin) => allowed?.includes(origin));
  const allow = (on: boolean): void => attempt(allowOrigins(store, server, origins, on));
  const title = `App: ${tool.title ?? tool.name}`;

  function content(): ReactNode {
    if (!page || !allowed)
      return (
        <div className={styles.waiting}>
          <Spinner label="Loading the app" />
        </div>
      );
    if (!page.ok)
      return (
        <div className={styles.question}>
          <Notice tone="error" actions={<Button onClick={reload}>Try again</Button>}>
            The app could not be loaded. {page.error}
          </Notice>
        </div>
      );
    if (wanted.length > 0 && !isDeclined)
      return (
        <div className={styles.question}>
          <p>
            This app asks to reach <strong>{listed(wanted)}</strong>. It could send there whatever
            it shows and whatever you enter in it.
          </p>
          <div className="row">
            <Button variant="primary" onClick={() => allow(true)}>
              Allow
            </Button>
            <Button onClick={() => setIsDeclined(true)}>Show it without</Button>
          </div>
        </div>
      );
    return (
      <AppFrame
        {...{ title, view, host, isFull }}
        page={page.value}
        allowed={reached.join(" ")}
        onFull={setIsFull}
      />
    );
  }

  return (
    <div
      ref={panel}
      role="group"
      aria-label={title}
      popover={isFull ? "auto" : undefined}
      className={classes(panelStyles.panel, styles.app)}
      onToggle={({ target, currentTarget, newState }) =>
        target === currentTarget && setIsFull(newState === "open")
      }
    >
      {content()}
      {questions}
      <div className={panelStyles.footer}>
        <span className="grow truncate" title={reached.join("\n")}>
          App from {tool.group}
          {reached.length > 0 && `. It may reach ${listed(reached)}`}
        </span>
        {reached.length > 0 && (
          <Button variant="ghost" onClick={() => allow(false)}>
            Revoke
          </Button>
        )}
        {isDeclined && wanted.length > 0 && (
          <Button variant="ghost" onClick={() => setIsDeclined(false)}>
            Review access
          </Button>
        )}
        <IconButton icon={RotateCw} label="Reload the app" onClick={reload} />
        <IconButton
          icon={isFull ? Minimize2 : Maximize2}
          label={isFull ? "Back to the chat" : "Fill the window"}
          onClick={() => setIsFull(!isFull)}
        />
      </div>
    </div>
  );
}
