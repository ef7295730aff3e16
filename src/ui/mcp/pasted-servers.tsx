import { type ReactNode, useEffect, useState } from "react";
import type { McpServer } from "../../domain";
import { counted, fail, messageOf } from "../../lib";
import { addPasted, type PastedServer, type Reply, type ServerForm } from "../../tools";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Spinner } from "../kit/layout/notice";
import { useServices } from "../kit/services";
import styles from "./mcp.module.css";

interface PastedProps {
  servers: readonly PastedServer[];
  /** The names of those that have since been added by hand. */
  mended: readonly string[];
  onEdit: (form: ServerForm) => void;
}

/** Adds the pasted servers, and says of each how that went. */
export function PastedServers({ servers, mended, onEdit }: PastedProps): ReactNode {
  return (
    <ul aria-label="Pasted servers" aria-live="polite" className={styles.tools}>
      {servers.map((server) => (
        <Row
          key={server.name}
          {...server}
          isMended={mended.includes(server.name)}
          onEdit={onEdit}
        />
      ))}
    </ul>
  );
}

function Row(
  props: PastedServer & { isMended: boolean; onEdit: PastedProps["onEdit"] },
): ReactNode {
  const { name, form, isMended } = props;
  const { store } = useServices();
  const [added, setAdded] = useState<Reply<McpServer>>();
  useEffect(() => {
    if (!form.ok) return;
    const control = new AbortController();
    void addPasted(store, form.value, control.signal)
      .catch((error: unknown) => fail(messageOf(error)))
      .then((reply) => control.signal.aborted || setAdded(reply));
    return () => control.abort();
  }, [store, form]);

  const reply: Reply<McpServer> | undefined = form.ok ? added : form;
  const isWrong = !isMended && reply?.ok === false && !reply.challenge;
  let words = "Connecting…";
  if (isMended) words = "Added.";
  else if (reply?.ok) words = `Added, with ${counted(reply.value.tools.length, "tool")}.`;
  else if (reply) words = reply.challenge ? "Added. It waits for you to sign in." : reply.error;
  return (
    <li className="row">
      <div className={styles.about}>
        <strong>{name}</strong>
        <p className={classes(isWrong ? styles.wrong : "muted", styles.lines)}>{words}</p>
      </div>
      {!reply && <Spinner label="Connecting" />}
      {isWrong && form.ok && (
        <Button aria-label={`Edit ${name}`} onClick={() => props.onEdit(form.value)}>
          Edit
        </Button>
      )}
    </li>
  );
}
