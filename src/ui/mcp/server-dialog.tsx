import { Plus, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { McpServer } from "../../domain";
import { formOf, saveServer, type ServerForm } from "../../tools";
import { Button, IconButton } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { Notice } from "../kit/layout/notice";
import { useServices } from "../kit/services";
import styles from "./mcp.module.css";

/** Adds a server, or edits the one given. It is stored only once it has answered. */
export function ServerDialog({
  server,
  onClose,
}: {
  server?: McpServer;
  onClose: () => void;
}): ReactNode {
  const { store } = useServices();
  const [form, setForm] = useState<ServerForm>(
    server ? formOf(server) : { name: "", url: "", headers: [] },
  );
  const [connecting, setConnecting] = useState<AbortController>();
  const [error, setError] = useState<string>();
  useEffect(() => () => connecting?.abort(), [connecting]);

  async function connect(): Promise<void> {
    const control = new AbortController();
    setConnecting(control);
    setError(undefined);
    const saved = await saveServer(store, form, server?.id, control.signal).finally(() =>
      setConnecting(undefined),
    );
    if (saved.ok) onClose();
    else setError(saved.error);
  }
  const setHeaders = (headers: ServerForm["headers"]): void => setForm({ ...form, headers });

  return (
    <FormDialog
      title={server ? "Edit MCP server" : "Add an MCP server"}
      onClose={onClose}
      action={connecting ? "Connecting…" : "Connect"}
      onSubmit={connect}
    >
      <Field
        label="Address"
        hint="Its Streamable HTTP endpoint. The server must allow this site through CORS."
      >
        <input
          data-autofocus
          type="url"
          placeholder="https://example.com/mcp"
          value={form.url}
          onChange={({ target }) => setForm({ ...form, url: target.value })}
        />
      </Field>
      <Field label="Name">
        <input
          placeholder="The server's own"
          value={form.name}
          onChange={({ target }) => setForm({ ...form, name: target.value })}
        />
      </Field>
      {form.headers.map((header, index) => {
        const change = (fields: Partial<typeof header>): void =>
          setHeaders(form.headers.with(index, { ...header, ...fields }));
        const kept = server?.headerNames.includes(header.name);
        return (
          <div
            key={index}
            role="group"
            aria-label={`Header ${index + 1}`}
            className={styles.header}
          >
            <Field label="Header">
              <input
                spellCheck={false}
                autoCapitalize="none"
                value={header.name}
                onChange={({ target }) => change({ name: target.value })}
              />
            </Field>
            <Field label="Value">
              <input
                type="password"
                autoComplete="off"
                placeholder={kept ? "Unchanged" : "Bearer …"}
                value={header.value}
                onChange={({ target }) => change({ value: target.value })}
              />
            </Field>
            <IconButton
              icon={X}
              label="Remove header"
              onClick={() => setHeaders(form.headers.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      <div>
        <Button
          icon={Plus}
          onClick={() =>
            setHeaders([
              ...form.headers,
              { name: form.headers.length === 0 ? "Authorization" : "", value: "" },
            ])
          }
        >
          Add a header
        </Button>
      </div>
      {error && <Notice tone="error">{error}</Notice>}
    </FormDialog>
  );
}
