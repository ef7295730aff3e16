import { type ReactNode, useId } from "react";
import { splitModelRef } from "../../domain";
import {
  BROWSER,
  dictationChoice,
  imageChoice,
  imageModel,
  mediaProviders,
  modelsFor,
  OFF,
  type Purpose,
  speechChoice,
  speechVoice,
} from "../../providers";
import { Field } from "../kit/controls/field";
import { Form } from "../kit/controls/form";
import { Section } from "../kit/layout/page";
import { useLive, useServices, useSetting } from "../kit/services";
import { useFollowing } from "../kit/use-following";
import { BROWSER_DICTATION_NOTE, browserCanDictate } from "./dictation";

/** `usual` is the model to start with at a provider that lists none for the purpose. */
const SERVICES: Record<Purpose, { label: string; usual: string }> = {
  dictation: { label: "Dictation", usual: "whisper-1" },
  speech: { label: "Speech", usual: "tts-1" },
  image: { label: "Image", usual: "gpt-image-2" },
};

export function MediaSettings(): ReactNode {
  const services = useServices();
  const [dictation, setDictation] = useSetting(dictationChoice);
  const [speech, setSpeech] = useSetting(speechChoice);
  const [voice, setVoice] = useSetting(speechVoice);
  const [, setImage] = useSetting(imageChoice);
  const image = useLive(() => imageModel(services), [services]);

  return (
    <>
      <Section
        title="Dictation"
        description="The microphone in the composer turns speech into a draft, which you can edit before you send it."
      >
        <ServiceChoice
          purpose="dictation"
          value={dictation}
          onChange={setDictation}
          browserNote={
            browserCanDictate
              ? BROWSER_DICTATION_NOTE
              : "This browser has no speech recognition, so the microphone is hidden."
          }
        />
      </Section>
      <Section title="Read aloud" description="It is in each message’s menu, and passes over code.">
        <ServiceChoice
          purpose="speech"
          value={speech}
          onChange={setSpeech}
          browserNote="Uses the system’s voices, and is hidden if there are none. A browser’s online voices send the text to its maker."
        />
        {speech !== BROWSER && speech !== OFF && (
          <NameField label="Voice" value={voice} onChange={setVoice} />
        )}
      </Section>
      <Section
        title="Images"
        description="/image and a description asks this model. Chat models that draw, such as Gemini’s, need nothing here."
      >
        <ServiceChoice purpose="image" value={image ?? OFF} onChange={setImage} />
      </Section>
    </>
  );
}

interface ServiceChoiceProps {
  purpose: Purpose;
  value: string;
  onChange: (value: string) => void;
  /** Given if the browser itself is a choice. */
  browserNote?: string;
}

/** Off, the browser, or a model of a provider with OpenAI-style endpoints. */
function ServiceChoice({ purpose, value, onChange, browserNote }: ServiceChoiceProps): ReactNode {
  const services = useServices();
  const { label, usual } = SERVICES[purpose];
  const { providerId, modelId } = splitModelRef(value);
  const providers = useLive(async () => {
    const found = [];
    for (const provider of await mediaProviders(services))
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
function NameField({ label, value, suggestions = [], onChange }: NameFieldProps): ReactNode {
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
