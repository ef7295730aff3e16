import { Pencil, Plug, Plus, RefreshCw, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { McpServer } from "../../domain";
import { formOf, removeServer, saveServer, storeAutoRun, switchServer } from "../../tools";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Switch } from "../kit/controls/field";
import { MenuButton } from "../kit/controls/menu";
import { useActions } from "../kit/keyboard/actions";
import { EmptyState, Notice, Spinner } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { attempt, showToast, showUndo } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import { useTask } from "../kit/use-task";
import styles from "./mcp.module.css";
import { ServerDialog } from "./server-dialog";

export function McpSettings(): ReactNode {
  const { store } = useServices();
  const servers = useLive(() => store.read.all("mcpServers"), [store]);
  const [editing, setEditing] = useState<{ server?: McpServer }>();
  const add = (): void => setEditing({});
  useActions([{ label: "Add an MCP server", icon: Plug, run: add }]);

  return (
    <Section
      title="MCP servers"
      description="Their tools join the tool picker and ask before they run, as yours do. They run on the server, outside the sandbox."
      actions={
        <Button icon={Plus} onClick={add}>
          Add a server
        </Button>
      }
    >
      {servers?.length === 0 && (
        <EmptyState icon={Plug} title="No servers yet">
          Add any server that speaks the Model Context Protocol over Streamable HTTP.
        </EmptyState>
      )}
      {servers?.map((server) => (
        <ServerCard key={server.id} server={server} onEdit={() => setEditing({ server })} />
      ))}
      {editing && <ServerDialog server={editing.server} onClose={() => setEditing(undefined)} />}
    </Section>
  );
}

const countTools = ({ tools }: McpServer): string =>
  tools.length === 1 ? "1 tool" : `${tools.length} tools`;

function ServerCard({ server, onEdit }: { server: McpServer; onEdit: () => void }): ReactNode {
  const { store } = useServices();
  const [refreshing, start] = useTask();
  const [error, setError] = useState<{ at: number; message: string }>();

  async function refresh(): Promise<void> {
    const saved = await saveServer(store, formOf(server), server.id);
    setError(saved.ok ? undefined : { at: server.updatedAt, message: saved.error });
    if (saved.ok) showToast({ text: `${server.name} has ${countTools(saved.value)}` });
  }
  const remove = async (): Promise<void> =>
    showUndo(`Removed ${server.name}`, await removeServer(store, server));

  return (
    <div role="group" aria-label={server.name} className={classes("stack", styles.server)}>
      <div className="row">
        <div className="grow">
          <h3 className="truncate">{server.name}</h3>
          <p className={classes("muted", textStyles.words)}>{server.url}</p>
        </div>
        {refreshing && <Spinner label="Refreshing" />}
        <Switch
          label="On"
          checked={server.enabled}
          onChange={(enabled) => attempt(switchServer(store, server.id, enabled))}
        />
        <MenuButton
          label={`Actions for ${server.name}`}
          items={[
            { label: "Edit", icon: Pencil, run: onEdit },
            server.enabled && {
              label: "Refresh tools",
              icon: RefreshCw,
              run: () => start(refresh),
            },
            { label: "Remove", icon: Trash2, danger: true, run: () => attempt(remove()) },
          ]}
        />
      </div>
      {error?.at === server.updatedAt && <Notice tone="error">{error.message}</Notice>}
      <details>
        <summary className="muted">{countTools(server)}</summary>
        <ul className={styles.tools}>
          {server.tools.map(({ name, description }) => (
            <li key={name} className="row">
              <div className={styles.about}>
                <div className={textStyles.name}>{name}</div>
                <p className={classes("muted", textStyles.words)}>{description}</p>
              </div>
              <Switch
                label="Run automatically"
                checked={server.autoRun.includes(name)}
                onChange={(on) => attempt(storeAutoRun(store, "mcpServers", server.id, name, on))}
              />
            </li>
          ))}
        </ul>
      </details>
    </div>
  );
}
