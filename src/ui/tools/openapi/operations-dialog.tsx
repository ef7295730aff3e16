import { type ReactNode, useId, useState } from "react";
import { type Api, type Operation, writeModule } from "../../../tools/openapi";
import { Field } from "../../kit/controls/field";
import { FormDialog } from "../../kit/dialogs/form-dialog";
import { Notice } from "../../kit/layout/notice";
import { useServices } from "../../kit/services";
import { matchesQuery } from "../module-names";
import pickerStyles from "../picker/picker.module.css";
import { Tick, TickGroup } from "../picker/tick-group";
import { useNewTool } from "../use-new-tool";
import styles from "./openapi.module.css";

/** With more operations than this, the groups start folded. */
const UNFOLDED_OPERATIONS = 30;

/** Chooses an API's address, key and operations, and opens the module that they make in the editor. */
export function OperationsDialog({ api, onClose }: { api: Api; onClose: () => void }): ReactNode {
  const services = useServices();
  const newTool = useNewTool();
  const serversId = useId();
  const [server, setServer] = useState(api.servers[0] ?? "");
  const [keyLabel, setKeyLabel] = useState(api.wantsKey ? api.credentials[0]?.label : "");
  const [query, setQuery] = useState("");
  const [ticked, setTicked] = useState<ReadonlySet<Operation>>(new Set());
  const [error, setError] = useState<string>();

  function tick(operations: readonly Operation[], on: boolean): void {
    const others = [...ticked].filter((one) => !operations.includes(one));
    setTicked(new Set(on ? [...others, ...operations] : others));
  }
  async function submit(): Promise<void> {
    const source = writeModule(api, {
      server,
      credential: api.credentials.find(({ label }) => label === keyLabel),
      operations: api.operations.filter((operation) => ticked.has(operation)),
      taken: (await (await services.toolbox()).list()).map(({ name }) => name),
    });
    if (source.ok) newTool(source.value);
    else setError(source.error);
  }

  const found = api.operations.filter(({ id, name, summary, tag }) =>
    matchesQuery(query, id, name, summary, tag),
  );
  return (
    <FormDialog
      wide
      title={api.title}
      action="Write the module"
      disabled={ticked.size === 0}
      aside={
        <span role="status" className="muted">
          {ticked.size} ticked
        </span>
      }
      onSubmit={submit}
      onClose={onClose}
    >
      <div className={styles.fields}>
        <Field label="Base address" hint="It must allow CORS for any origin.">
          <input
            type="url"
            list={serversId}
            placeholder="https://"
            value={server}
            onChange={(event) => setServer(event.target.value)}
          />
        </Field>
        <Field label="Key" hint={keyLabel ? "You enter it after you save." : undefined}>
          <select value={keyLabel} onChange={(event) => setKeyLabel(event.target.value)}>
            <option value="">None</option>
            {api.credentials.map(({ label }) => (
              <option key={label}>{label}</option>
            ))}
          </select>
        </Field>
      </div>
      <datalist id={serversId}>
        {api.servers.map((url) => (
          <option key={url} value={url} />
        ))}
      </datalist>
      {error && <Notice tone="error">{error}</Notice>}
      <input
        type="search"
        aria-label="Search operations"
        placeholder="Search operations"
        value={query}
        onChange={(event) => setQuery(event.target.value)}
        // Enter would submit the form.
        onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
      />
      <div className={pickerStyles.groups}>
        {found.length === 0 && (
          <p role="status" className="muted">
            No operation matches. Try other words.
          </p>
        )}
        {[...new Set(found.map(({ tag }) => tag))].map((tag) => {
          const own = found.filter((operation) => operation.tag === tag);
          const usable = own.filter(({ obstacle }) => !obstacle);
          return (
            <TickGroup
              key={tag}
              title={tag}
              count={usable.length}
              ticked={usable.filter((operation) => ticked.has(operation)).length}
              startsFolded={found.length > UNFOLDED_OPERATIONS && own.length < found.length}
              onTickAll={(on) => tick(usable, on)}
            >
              {() =>
                own.map((operation) => (
                  <div key={operation.id} className={pickerStyles.tool}>
                    <Tick
                      name={operation.id}
                      description={
                        operation.obstacle ??
                        (operation.summary || operation.description || operation.name)
                      }
                      badges={operation.isDeprecated ? ["Deprecated"] : []}
                      checked={ticked.has(operation)}
                      disabled={!!operation.obstacle}
                      onChange={(on) => tick([operation], on)}
                    />
                  </div>
                ))
              }
            </TickGroup>
          );
        })}
      </div>
    </FormDialog>
  );
}
