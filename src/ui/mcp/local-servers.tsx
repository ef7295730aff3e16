import { type ReactNode, useState } from "react";
import { LOCAL_PATHS, type McpServer } from "../../domain";
import { saveServer } from "../../tools";
import { classes } from "../kit/classes";
import { Switch } from "../kit/controls/field";
import { Notice, Spinner } from "../kit/layout/notice";
import { useServices } from "../kit/services";
import { useTask } from "../kit/use-task";
import styles from "./mcp.module.css";

/** The servers of `whittle --mcp` that are not among `added`. Switched on, each becomes a server like any other. */
export function LocalServers({ added }: { added: readonly McpServer[] }): ReactNode {
  const { config, baseUrl } = useServices();
  return config.local?.servers.map((name) => {
    const url = new URL(LOCAL_PATHS.servers + encodeURIComponent(name), baseUrl).href;
    return (
      !added.some((server) => server.url === url) && <Offer key={name} name={name} url={url} />
    );
  });
}

function Offer({ name, url }: { name: string; url: string }): ReactNode {
  const { store } = useServices();
  const [isStarting, start] = useTask();
  const [error, setError] = useState<string>();

  async function switchOn(): Promise<void> {
    setError(undefined);
    const saved = await saveServer(store, { name, url, headers: [] });
    if (!saved.ok) setError(saved.error);
  }

  return (
    <div role="group" aria-label={name} className={classes("stack", styles.server)}>
      <div className="row">
        <div className="grow">
          <h3 className="truncate">{name}</h3>
          <p className="muted">
            {isStarting ? "Starting…" : "A program that the whittle command starts once it is on."}
          </p>
        </div>
        {isStarting && <Spinner label="Starting" />}
        <Switch label="On" checked={isStarting} onChange={() => start(switchOn)} />
      </div>
      {error && (
        <Notice tone="error">
          <span className={styles.lines}>{error}</span>
        </Notice>
      )}
    </div>
  );
}
