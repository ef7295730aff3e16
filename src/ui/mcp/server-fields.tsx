import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { type McpServer, OAUTH_FILES } from "../../domain";
import type { ServerForm } from "../../tools";
import { classes } from "../kit/classes";
import { Button, IconButton } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import styles from "./mcp.module.css";

interface FieldsProps {
  /** As it is stored, if it is. */
  server: McpServer | undefined;
  form: ServerForm;
  onChange: (form: ServerForm) => void;
}

export function HeaderFields({ server, form, onChange }: FieldsProps): ReactNode {
  const setHeaders = (headers: ServerForm["headers"]): void => onChange({ ...form, headers });
  return (
    <>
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
    </>
  );
}

export function ClientFields({ server, form, onChange }: FieldsProps): ReactNode {
  const { baseUrl } = useServices();
  const isKept = server?.clientId !== undefined && server.clientId === form.clientId;
  return (
    <details open={form.clientId === undefined ? undefined : true}>
      <summary className="muted">OAuth client</summary>
      <div className={classes("stack", styles.client)}>
        <p className={classes("muted", textStyles.words)}>
          Only for a server that does not let apps register themselves. Register one with it that
          redirects to <code>{new URL(OAUTH_FILES.returnPage, baseUrl).href}</code>
        </p>
        <Field label="Client id">
          <input
            spellCheck={false}
            autoCapitalize="none"
            value={form.clientId ?? ""}
            onChange={({ target }) => onChange({ ...form, clientId: target.value })}
          />
        </Field>
        <Field label="Client secret">
          <input
            type="password"
            autoComplete="off"
            placeholder={isKept ? "Unchanged" : "If it has one"}
            value={form.clientSecret ?? ""}
            onChange={({ target }) => onChange({ ...form, clientSecret: target.value })}
          />
        </Field>
      </div>
    </details>
  );
}
