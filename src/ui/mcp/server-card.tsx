import { LogIn, LogOut, Pencil, RefreshCw, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { hintsOf, type McpServer } from "../../domain";
import { counted } from "../../lib";
import {
  type Challenge,
  formOf,
  removeServer,
  type Reply,
  saveServer,
  signedInAt,
  signOut,
  storeAutoRun,
  switchServer,
} from "../../tools";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Switch } from "../kit/controls/field";
import { MenuButton } from "../kit/controls/menu";
import { Notice, Spinner } from "../kit/layout/notice";
import { attempt, showToast, showUndo } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import { useTask } from "../kit/use-task";
import styles from "./mcp.module.css";
import { useSignIn } from "./use-sign-in";

export function ServerCard({
  server,
  onEdit,
}: {
  server: McpServer;
  onEdit: () => void;
}): ReactNode {
  const { store } = useServices();
  const { id, name, tools, prompts = [] } = server;
  const [refreshing, start] = useTask();
  const [failed, setFailed] = useState<{ url: string; error: string; challenge?: Challenge }>();
  const isSignedIn = useLive(async () => (await signedInAt(store, id)) > 0, [store, id]);

  function settle(outcome: Reply<McpServer>): void {
    setFailed(outcome.ok ? undefined : { ...outcome, url: server.url });
    if (outcome.ok)
      showToast({
        text: `${outcome.value.name} has ${counted(outcome.value.tools.length, "tool")}`,
      });
  }
  const signIn = useSignIn(settle);
  const refresh = async (): Promise<void> => settle(await saveServer(store, formOf(server), id));
  const remove = async (): Promise<void> =>
    showUndo(`Removed ${name}`, await removeServer(store, server));

  const problem = failed?.url === server.url && !signIn.status ? failed : undefined;
  const wantsSignIn =
    server.enabled && (problem?.challenge ?? (server.signsIn && isSignedIn === false));
  const startSignIn = (): void => signIn.start(id, formOf(server), failed?.challenge);
  const hasKey = server.headerNames.some((header) => /^authorization$/i.test(header));
  const signInButton = wantsSignIn && (
    <Button icon={LogIn} onClick={startSignIn}>
      Sign in
    </Button>
  );
  const offers = [
    counted(tools.length, "tool"),
    prompts.length > 0 && counted(prompts.length, "prompt"),
    server.hasResources && "resources",
  ];

  return (
    <div role="group" aria-label={name} className={classes("stack", styles.server)}>
      <div className="row">
        <div className="grow">
          <h3 className="truncate">
            {name} {isSignedIn && <span className={textStyles.badge}>Signed in</span>}
          </h3>
          <p className={classes("muted", textStyles.words)}>{server.url}</p>
        </div>
        {refreshing && <Spinner label="Refreshing" />}
        <Switch
          label="On"
          checked={server.enabled}
          onChange={(enabled) => attempt(switchServer(store, id, enabled))}
        />
        <MenuButton
          label={`Actions for ${name}`}
          items={[
            {
              label: "Edit",
              icon: Pencil,
              run() {
                setFailed(undefined);
                onEdit();
              },
            },
            server.enabled && {
              label: "Refresh tools",
              icon: RefreshCw,
              run: () => start(refresh),
            },
            isSignedIn && {
              label: "Sign out",
              icon: LogOut,
              run: () => attempt(signOut(store, id)),
            },
            !isSignedIn && !hasKey && { label: "Sign in", icon: LogIn, run: startSignIn },
            { label: "Remove", icon: Trash2, danger: true, run: () => attempt(remove()) },
          ]}
        />
      </div>
      {(signIn.status ?? problem ?? wantsSignIn) && (
        <Notice tone={problem ? "error" : "info"} actions={signInButton}>
          <span className={styles.lines}>
            {signIn.status ?? problem?.error ?? "You are not signed in on this device."}
          </span>
        </Notice>
      )}
      {signIn.dialog}
      <details hidden={tools.length + prompts.length === 0 && !!wantsSignIn}>
        <summary className="muted">{offers.filter(Boolean).join(", ")}</summary>
        <ul className={styles.tools}>
          {tools.map((tool) => (
            <li key={tool.name} className="row">
              <div className={styles.about}>
                <div className="row">
                  <span className={textStyles.name}>{tool.name}</span>
                  {tool.title !== tool.name && <bdi>{tool.title}</bdi>}
                  {hintsOf(tool).map((hint) => (
                    <span key={hint} title="The server says so" className={textStyles.badge}>
                      {hint}
                    </span>
                  ))}
                </div>
                <p className={classes("muted", textStyles.words)}>{tool.description}</p>
              </div>
              <Switch
                label="Run automatically"
                checked={server.autoRun.includes(tool.name)}
                onChange={(on) => attempt(storeAutoRun(store, "mcpServers", id, tool.name, on))}
              />
            </li>
          ))}
          {prompts.map((prompt) => (
            <li key={`/${prompt.name}`}>
              <div className={textStyles.name}>/{prompt.name}</div>
              <p className={classes("muted", textStyles.words)}>{prompt.description}</p>
            </li>
          ))}
          {server.instructions && (
            <li>
              <div>What it tells the model, in chats that have its tools</div>
              <p className={classes("muted", styles.lines)}>{server.instructions}</p>
            </li>
          )}
        </ul>
      </details>
    </div>
  );
}
