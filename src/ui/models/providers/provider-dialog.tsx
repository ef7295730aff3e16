import { type ReactNode, useEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { type Failure, PRESETS } from "../../../domain";
import {
  chatModels,
  type Connection,
  type ConnectionTest,
  connectionTo,
  fetchModels,
  keyRefusal,
  type ListedModel,
  listProviders,
  newProviderId,
  noModels,
  type Provider,
  readCredentials,
  saveProvider,
  testConnection,
} from "../../../providers";
import { Button } from "../../kit/controls/button";
import { FormDialog } from "../../kit/dialogs/form-dialog";
import { formatDuration } from "../../kit/format-duration";
import { Notice, Spinner } from "../../kit/layout/notice";
import { useServices } from "../../kit/services";
import { FailureNotice } from "../failure-notice";
import styles from "../models.module.css";
import { useUnlock } from "../use-unlock";
import {
  credentialsOf,
  type DraftErrors,
  draftOf,
  type ReadDraft,
  readDraft,
} from "./provider-draft";
import { ProviderFields } from "./provider-fields";
import type { SavedKey } from "./provider-overview";

/** With these, the server was reached and took the key, but may simply have no list of models. */
const LISTLESS_KINDS = ["bad-request", "unknown-model", "other"];

interface ProviderDialogProps {
  /** A new one has an empty id. */
  provider: Provider;
  savedKey?: SavedKey;
  onSaved?: (provider: Provider) => void;
  onClose: () => void;
}

type Status = { busy: string } | { test: ConnectionTest } | { failure: Failure };

export function ProviderDialog({
  provider,
  savedKey,
  onSaved,
  onClose,
}: ProviderDialogProps): ReactNode {
  const services = useServices();
  const [run, unlockDialog] = useUnlock();
  const [draft, setDraft] = useState(() => draftOf(provider));
  const [errors, setErrors] = useState<DraftErrors>({});
  const [status, setStatus] = useState<Status>();
  const running = useRef<AbortController>(undefined);
  const fields = useRef<HTMLDivElement>(null);
  const newId = useRef<string>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const preset = PRESETS.find(({ id }) => id === provider.preset);
  const isNew = provider.id === "";

  /** Runs a step with the form as it stands. A later step, an edit or closing the dialog cancels it. */
  function start(
    busy: string,
    step: (
      read: ReadDraft,
      connection: Connection,
      signal: AbortSignal,
    ) => Promise<Status | undefined>,
  ): void {
    const read = readDraft(provider, draft);
    flushSync(() => setErrors(read.ok ? {} : read.error));
    // On a phone, the field at fault may be out of view.
    if (!read.ok) return fields.current?.querySelector<HTMLElement>("[aria-invalid]")?.focus();
    const { base } = read.value;
    run(async () => {
      running.current?.abort();
      const { signal } = (running.current = new AbortController());
      let outcome: Status | undefined;
      setStatus({ busy });
      try {
        const stored = await readCredentials(services.store, provider, base.origin);
        const connection = connectionTo(
          read.value.provider,
          base,
          credentialsOf(read.value, stored),
        );
        outcome = await step(read.value, connection, signal);
      } finally {
        if (!signal.aborted) setStatus(outcome);
      }
    });
  }

  async function store(
    read: ReadDraft,
    { headers }: Connection,
    models?: ListedModel[],
  ): Promise<undefined> {
    // A second submit that overtakes the first must not add a second provider.
    const id =
      provider.id ||
      (newId.current ??= newProviderId(read.provider, await listProviders(services)));
    const saved = { ...read.provider, id };
    const headersChanged = draft.headers !== draftOf(provider).headers;
    await saveProvider(
      services.store,
      saved,
      { key: read.key, headers: headersChanged ? headers : undefined },
      models,
    );
    onSaved?.(saved);
    onClose();
  }

  const test = (): void =>
    start("Asking a model for a few tokens…", async (read, connection, signal) => ({
      test: await testConnection(connection, read.provider.models[0], signal),
    }));

  const save = (): void =>
    start("Fetching the list of models…", async (read, connection, signal) => {
      const [fetched, refusal] = await Promise.all([
        connection.preset?.noModelList ? undefined : fetchModels(connection, signal),
        keyRefusal(connection, signal),
      ]);
      if (signal.aborted) return undefined;
      if (refusal) return { failure: refusal };
      const hasTyped = read.provider.models.length > 0;
      if (fetched?.ok === false && !(hasTyped && LISTLESS_KINDS.includes(fetched.error.kind)))
        return { failure: fetched.error };
      const models = fetched?.ok ? fetched.value : undefined;
      if (!hasTyped && chatModels(models ?? []).length === 0)
        return { failure: noModels(connection) };
      return store(read, connection, models);
    });

  const title = isNew ? `Connect ${preset?.name ?? "a custom endpoint"}` : `Edit ${provider.name}`;
  return (
    <>
      <FormDialog
        title={title}
        action={isNew ? "Connect" : "Save"}
        aside={<Button onClick={test}>Test connection</Button>}
        onSubmit={save}
        onClose={onClose}
      >
        {preset?.corsUnconfirmed && (
          <Notice tone="warning">
            {preset.name} may refuse requests from a browser (CORS). If the test says so, put a
            gateway in front of it, and enter the gateway’s address here.
          </Notice>
        )}
        {preset?.note && <Notice>{preset.note}</Notice>}
        <div ref={fields} className="stack">
          <ProviderFields
            {...{ draft, errors, preset, savedKey }}
            onChange={(changes) => {
              running.current?.abort();
              setStatus(undefined);
              setDraft({ ...draft, ...changes });
              setErrors(
                Object.fromEntries(Object.entries(errors).filter(([name]) => !(name in changes))),
              );
            }}
          />
        </div>
        <div role="status" className={styles.status}>
          {status && (
            <StatusNotice
              status={status}
              onSaveAnyway={() => start("Saving…", (read, connection) => store(read, connection))}
            />
          )}
        </div>
      </FormDialog>
      {unlockDialog}
    </>
  );
}

function StatusNotice({
  status,
  onSaveAnyway,
}: {
  status: Status;
  onSaveAnyway: () => void;
}): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => void ref.current?.scrollIntoView({ block: "nearest" }), [status]);
  return (
    <div ref={ref}>
      {"busy" in status && (
        <p className="row muted">
          <Spinner /> {status.busy}
        </p>
      )}
      {"failure" in status && (
        <FailureNotice
          failure={status.failure}
          actions={<Button onClick={onSaveAnyway}>Save anyway</Button>}
        />
      )}
      {"test" in status && <TestNotice {...status.test} />}
    </div>
  );
}

function TestNotice({ url, outcome }: ConnectionTest): ReactNode {
  const address = (
    <p className="muted">
      <code>{url}</code>
    </p>
  );
  if (!outcome.ok) return <FailureNotice failure={outcome.error}>{address}</FailureNotice>;
  return (
    <Notice tone="success">
      <p className={styles.strong}>
        It works: {outcome.value.modelId} answered in {formatDuration(outcome.value.durationMs)}.
      </p>
      {address}
    </Notice>
  );
}
