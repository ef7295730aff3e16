import { type ReactNode, useId, useState } from "react";
import { failureText, type Preset } from "../../../domain";
import {
  chatModels,
  type ListedModel,
  listProviders,
  localAddresses,
  lookFor,
  newProviderId,
  type Provider,
  providerFrom,
  resolveBaseUrl,
  saveProvider,
  SOUGHT_PRESETS,
} from "../../../providers";
import { saveSetting } from "../../../store";
import { Button } from "../../kit/controls/button";
import { Field } from "../../kit/controls/field";
import { Form } from "../../kit/controls/form";
import { Dialog } from "../../kit/dialogs/dialog";
import { Spinner } from "../../kit/layout/notice";
import { RowList } from "../../kit/layout/page";
import { attempt } from "../../kit/layout/toast";
import { useLoaded, useServices } from "../../kit/services";
import styles from "../models.module.css";
import { countModels } from "./provider-overview";

interface LocalServersDialogProps {
  onSaved: (provider: Provider) => void;
  onClose: () => void;
}

/** Looks for local servers when it opens, and again on request. */
export function LocalServersDialog({ onSaved, onClose }: LocalServersDialogProps): ReactNode {
  const services = useServices();
  const { store } = services;
  const formId = useId();
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [round, setRound] = useState(0);
  const saved = useLoaded(() => store.read.setting(localAddresses), [store]);
  const [searched, setSearched] = useState<Record<string, string>>();
  const addresses = searched ?? saved;

  function lookAgain(): void {
    const next = { ...addresses, ...typed };
    setSearched(next);
    setRound(round + 1);
    attempt(saveSetting(store, localAddresses, next));
  }

  /** A server that is already set up gets its list renewed, and is not added twice. */
  async function add(found: Provider, models: ListedModel[]): Promise<void> {
    const providers = await listProviders(services);
    const known = providers.find((provider) => addressOf(provider) === addressOf(found));
    const provider = known
      ? { ...known, enabled: true }
      : { ...found, id: newProviderId(found, providers) };
    await saveProvider(store, provider, {}, models);
    onSaved(provider);
    onClose();
  }

  const actions = (
    <Button type="submit" form={formId}>
      Look again
    </Button>
  );
  return (
    <Dialog title="Find local models" onClose={onClose} actions={actions}>
      <div aria-live="polite">
        <RowList label="Local servers">
          {addresses &&
            SOUGHT_PRESETS.map((preset) => (
              <ServerRow
                key={`${preset.id} ${round}`}
                preset={preset}
                address={addresses[preset.id] || preset.baseUrl}
                onAdd={add}
              />
            ))}
        </RowList>
      </div>
      <details className={styles.more}>
        <summary>Look at other addresses</summary>
        <Form id={formId} onSubmit={lookAgain}>
          {SOUGHT_PRESETS.map(({ id, name, baseUrl }) => (
            <Field key={id} label={`${name} address`}>
              <input
                inputMode="url"
                autoCapitalize="off"
                spellCheck={false}
                placeholder={baseUrl}
                value={typed[id] ?? addresses?.[id] ?? ""}
                onChange={(event) => setTyped({ ...typed, [id]: event.target.value })}
              />
            </Field>
          ))}
        </Form>
      </details>
    </Dialog>
  );
}

function addressOf(provider: Provider): string {
  const base = resolveBaseUrl(provider);
  return base.ok ? base.value.href : provider.baseUrl;
}

interface ServerRowProps {
  preset: Preset;
  address: string;
  onAdd: (provider: Provider, models: ListedModel[]) => Promise<void>;
}

function ServerRow({ preset, address, onAdd }: ServerRowProps): ReactNode {
  const { store } = useServices();
  const [provider] = useState(() => ({ ...providerFrom(preset), baseUrl: address }));
  const found = useLoaded(() => lookFor(store, provider), [store, provider]);
  const count = found?.ok ? chatModels(found.value).length : 0;

  function words(): string {
    if (!found) return `Looking at ${address}…`;
    if (found.ok)
      return `Running, with ${countModels(count)}.${count ? "" : " Download or load one there."}`;
    const { kind, message, fix } = found.error;
    if (kind === "server-down") return `Not found at ${address}. ${preset.startFix ?? ""}`;
    return kind === "bad-key"
      ? "Running, but it needs a key. Add it from the list of providers."
      : failureText({ message, fix });
  }

  return (
    <li>
      <div className={styles.words}>
        <span className={styles.strong}>{preset.name}</span>
        <span className="muted">{words()}</span>
      </div>
      {!found && <Spinner />}
      {found?.ok && count > 0 && (
        <Button
          variant="primary"
          aria-label={`Add ${preset.name}`}
          onClick={() => attempt(onAdd(provider, found.value))}
        >
          Add
        </Button>
      )}
    </li>
  );
}
