import { Plug, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { McpServer } from "../../domain";
import { Button } from "../kit/controls/button";
import { useActions } from "../kit/keyboard/actions";
import { EmptyState, Notice } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { useLive, useServices } from "../kit/services";
import { LocalServers } from "./local-servers";
import { ServerCard } from "./server-card";
import { ServerDialog } from "./server-dialog";
import { useReturnFromSignIn } from "./use-sign-in";

export function McpSettings(): ReactNode {
  const { store, config } = useServices();
  const servers = useLive(() => store.read.all("mcpServers"), [store]);
  const [editing, setEditing] = useState<{ server?: McpServer }>();
  const returning = useReturnFromSignIn();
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
      {returning.isFinishing && <Notice>Signing in…</Notice>}
      {returning.dialog}
      {servers?.length === 0 && !config.local?.servers.length && (
        <EmptyState icon={Plug} title="No servers yet">
          Add a server by its address, or paste the list from another app.
        </EmptyState>
      )}
      {servers?.map((server) => (
        <ServerCard key={server.id} server={server} onEdit={() => setEditing({ server })} />
      ))}
      {servers && <LocalServers added={servers} />}
      {editing && <ServerDialog server={editing.server} onClose={() => setEditing(undefined)} />}
    </Section>
  );
}
