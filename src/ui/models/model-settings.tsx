import { MessageSquare } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { useLocation } from "wouter";
import type { ModelRef } from "../../domain";
import { chooseDefaultModel, type Provider } from "../../providers";
import { deviceFor } from "../../providers/device";
import { Button, LinkButton } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import { RowList, Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import { KeyLock } from "./key-lock";
import { DefaultModel, ModelParams } from "./model-defaults";
import { ModelPicker } from "./model-picker";
import styles from "./models.module.css";
import { AddProvider } from "./providers/add-provider";
import { ProviderDialog } from "./providers/provider-dialog";
import {
  countModels,
  type ProviderOverview,
  providerOverviews,
} from "./providers/provider-overview";
import { ProviderRow } from "./providers/provider-row";
import { RefusalList } from "./refusals";

export function ModelSettings(): ReactNode {
  const services = useServices();
  const overviews = useLive(() => providerOverviews(services), [services]);
  const device = useLive(() => deviceFor(services.store), [services]);
  const [added, setAdded] = useState<Provider>();
  const [edited, setEdited] = useState<ProviderOverview>();
  if (!overviews || !device) return null;
  const providers = [...overviews.map(({ provider }) => provider), ...device];
  const { problems } = services.config;
  const ready = overviews.find(({ provider }) => provider.id === added?.id && provider.enabled);

  return (
    <>
      {ready && <Connected key={ready.provider.id} {...ready} />}
      {problems.length > 0 && (
        <Notice tone="error">
          <p className={styles.strong}>
            Part of this site’s configuration could not be used. The rest is in force.
          </p>
          <ul className={styles.problems}>
            {problems.map((problem, index) => (
              <li key={index}>{problem}</li>
            ))}
          </ul>
        </Notice>
      )}
      {providers.length > 0 && (
        <>
          <Section title="Providers">
            <RowList label="Providers">
              {overviews.map((overview) => (
                <ProviderRow
                  key={overview.provider.id}
                  overview={overview}
                  onEdit={() => setEdited(overview)}
                />
              ))}
              {device.map(({ id, name }) => (
                <li key={id}>
                  <div className={styles.words}>
                    <span className={styles.strong}>{name}</span>
                    <span className="muted">Runs in this browser</span>
                  </div>
                  <LinkButton href="/settings/device">Manage</LinkButton>
                </li>
              ))}
            </RowList>
          </Section>
          <DefaultModel />
        </>
      )}
      <AddProvider
        title={providers.length > 0 ? "Add a provider" : "Connect a provider"}
        onSaved={setAdded}
      />
      {providers.length > 0 && <ModelParams providers={providers} />}
      <RefusalList />
      <KeyLock />
      {edited && <ProviderDialog {...edited} onClose={() => setEdited(undefined)} />}
    </>
  );
}

/** The last step of connecting. The user chooses the model, as a guess could be an expensive one. */
function Connected({ provider, modelIds }: ProviderOverview): ReactNode {
  const { store } = useServices();
  const [, navigate] = useLocation();
  const [picking, setPicking] = useState(false);
  const startButton = useRef<HTMLButtonElement>(null);
  useEffect(() => startButton.current?.focus(), []);
  const [only, ...others] = provider.models.length > 0 ? provider.models : modelIds;

  async function startWith(model: ModelRef | undefined): Promise<void> {
    await chooseDefaultModel(store, model);
    // A question that was asked before there was a model still waits in its chat.
    const chat = await store.read.latestChat();
    const answer = chat?.leafId ? await store.read.get("messages", chat.leafId) : undefined;
    navigate(
      answer?.failure?.kind === "no-model" && !answer.model ? `/c/${answer.chatId}` : "/new",
    );
  }

  const start = (
    <Button
      ref={startButton}
      variant="primary"
      icon={MessageSquare}
      onClick={() =>
        only && others.length === 0
          ? attempt(startWith(`${provider.id}/${only}`))
          : setPicking(true)
      }
    >
      Start chatting
    </Button>
  );
  return (
    <>
      <div role="status">
        <Notice tone="success" actions={start}>
          {provider.name} is set up{modelIds.length > 0 && `, with ${countModels(modelIds.length)}`}
          .
        </Notice>
      </div>
      {picking && (
        <ModelPicker
          title="Choose a model to start with"
          providerId={provider.id}
          selected={[]}
          onPick={([model]) => attempt(startWith(model))}
          onClose={() => setPicking(false)}
        />
      )}
    </>
  );
}
