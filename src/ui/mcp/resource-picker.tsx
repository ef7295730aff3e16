import { CircleAlert, FileCode, FileText, LogIn } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useLocation } from "wouter";
import type { McpServer } from "../../domain";
import { fold, rank } from "../../search";
import type { Reply, Resource } from "../../tools";
import { PickDialog, type PickItem } from "../kit/dialogs/pick-dialog";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";

/** Lists the resources of all servers, each as it answers. */
export function ResourcePicker(props: {
  onPick: (picked: { server: McpServer; resource: Resource }) => void;
  onClose: () => void;
}): ReactNode {
  const { store, toolbox } = useServices();
  const [, navigate] = useLocation();
  const [query, setQuery] = useState("");
  /** A server that has not answered yet has no reply. */
  const [lists, setLists] = useState<{ server: McpServer; reply?: Reply<Resource[]> }[]>();
  useEffect(() => {
    const control = new AbortController();
    async function list(): Promise<void> {
      const all = await store.read.all("mcpServers");
      const servers = all.filter(({ enabled, hasResources }) => enabled && hasResources);
      const box = await toolbox();
      setLists(servers.map((server) => ({ server })));
      for (const server of servers)
        void box.servers.listResources(server.id, control).then((reply) => {
          if (control.signal.aborted) return;
          setLists((rows) => rows?.map((row) => (row.server === server ? { server, reply } : row)));
        });
    }
    attempt(list());
    return () => control.abort();
  }, [store, toolbox]);

  const picks = (lists ?? []).flatMap(({ server, reply }): PickItem[] => {
    const group = server.name;
    if (reply?.ok === false) {
      const label = reply.challenge ? "Sign in" : "Open the settings";
      const run = (): void => navigate("/settings/mcp");
      return [
        {
          id: server.id,
          group,
          label,
          detail: reply.error,
          icon: reply.challenge ? LogIn : CircleAlert,
          run,
        },
      ];
    }
    const resources = new Map(reply?.value.map((resource) => [resource.uri, resource]));
    const words = ({ name, uri, description }: Resource): string =>
      fold(`${name} ${uri} ${description} ${group}`);
    return rank([...resources.values()], query, words).map((resource) => ({
      id: `${server.id} ${resource.uri}`,
      group,
      label: resource.name,
      detail: resource.description || resource.uri,
      icon: resource.template ? FileCode : FileText,
      stays: true,
      run: () => props.onPick({ server, resource }),
    }));
  });
  const isLoading = lists?.some(({ reply }) => !reply) ?? true;
  return (
    <PickDialog
      title="Attach a resource"
      placeholder="Find a resource"
      query={query}
      onQuery={setQuery}
      picks={isLoading && picks.length === 0 ? undefined : picks}
      busy={isLoading ? "Asking the servers" : undefined}
      empty={query ? "No resource has these words." : "Your servers list no resources at present."}
      onClose={props.onClose}
    />
  );
}
