import { type ReactNode, useId } from "react";
import { splitModelRef } from "../../domain";
import { BROWSER, mediaProviders, modelsFor, OFF, type Purpose } from "../../providers";
import { Field } from "../kit/controls/field";
import { Form } from "../kit/controls/form";
import { useLive, useServices } from "../kit/services";
import { useFollowing } from "../kit/use-following";

/** `usual` is the model to start with at a provider that lists none for the purpose. */
const SERVICES: Record<Purpose, { label: string; usual: string }> = {
  dictation: { label: "Dictation", usual: "whisper-1" },
  speech: { label: "Speech", usual: "tts-1" },
  image: { label: "Image", usual: "gpt-image-2" },
  embedding: { label: "Embedding", usual: "text-embedding-3-small" },
};

interface ServiceChoiceProps {
  purpose: Purpose;
  value: string;
  onChange: (value: string) => void;
  /** Given if the browser itself is a choice. */
  browserNote?: string;
}

/** Off, the browser, or a model of a provider with OpenAI-style endpoints. */
export function ServiceChoice({
  purpose,
  value,
  onChange,
  browserNote,
}: ServiceChoiceProps): ReactNode {
  const services = useServices();
  const { label, usual } = SERVICES[purpose];
  const { providerId, modelId } = splitModelRef(value);
  const providers = useLive(async () => {
    const found = [];
    for (const provider of await mediaProviders(services, purpose))
      found.push({ ...provider, models: await modelsFor(services, provider, purpose) });
    return found;
  }, [services, purpose]);
  const chosen = providers?.find(({ id }) => id === providerId);
  const isGone = providers && providerId && !chosen;
  const none =
    providers?.length === 0 && "Connect a provider with OpenAI-style endpoints to choose it here.";

  function choose(service: string): void {
    const provider = providers?.find(({ id }) => `${id}/` === service);
    onChange(provider ? service + (provider.models[0] ?? usual) : service);
  }

  return (
    <>
      <Field
        label={`${label} service`}
        hint={value === BROWSER ? browserNote : none}
        error={isGone ? "That provider is switched off or deleted. Choose another." : undefined}
      >
        <select
          value={providerId ? `${providerId}/` : value}
          onChange={(event) => choose(event.target.value)}
        >
          <option value={OFF}>Off</option>
          {browserNote && <option value={BROWSER}>This browser</option>}
          {providers?.map(({ id, name }) => (
            <option key={id} value={`${id}/`}>
              {name}
            </option>
          ))}
          {isGone && <option value={`${providerId}/`}>{providerId}</option>}
        </select>
      </Field>
      {chosen && (
        <NameField
          label={`${label} model`}
          value={modelId}
          suggestions={chosen.models}
          onChange={(id) => onChange(`${providerId}/${id}`)}
        />
      )}
    </>
  );
}

interface NameFieldProps {
  label: string;
  value: string;
  suggestions?: readonly string[];
  onChange: (value: string) => void;
}

/** A name that is stored on Enter or on leaving the field. Left empty, it stays as it was. */
export function NameField({ label, value, suggestions = [], onChange }: NameFieldProps): ReactNode {
  const listId = useId();
  const [typed, setTyped] = useFollowing(value);
  const commit = (): void => (typed.trim() ? onChange(typed.trim()) : setTyped(value));
  return (
    <Form onSubmit={commit}>
      <Field label={label}>
        <input
          list={listId}
          value={typed}
          autoCapitalize="off"
          spellCheck={false}
          onChange={(event) => setTyped(event.target.value)}
          onBlur={commit}
        />
      </Field>
      <datalist id={listId}>
        {suggestions.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </Form>
  );
}
