import type { ReactNode } from "react";
import { type Preset, type Protocol, PROTOCOLS } from "../../../domain";
import { isMixedContent } from "../../../lib";
import { addressExample, resolveBaseUrl } from "../../../providers";
import { Button } from "../../kit/controls/button";
import { Field } from "../../kit/controls/field";
import styles from "../models.module.css";
import type { DraftErrors, ProviderDraft } from "./provider-draft";
import type { SavedKey } from "./provider-overview";

const PROTOCOL_NAMES: Record<Protocol, string> = {
  "openai-chat": "OpenAI Chat Completions",
  "openai-responses": "OpenAI Responses",
  anthropic: "Anthropic Messages",
  gemini: "Gemini",
};
const VERBATIM = { autoCapitalize: "off", autoComplete: "off", spellCheck: false };

interface ProviderFieldsProps {
  draft: ProviderDraft;
  errors: DraftErrors;
  preset?: Preset;
  savedKey?: SavedKey;
  onChange: (fields: Partial<ProviderDraft>) => void;
}

/** A preset asks only for what it lacks, and keeps the rest under "More settings". */
export function ProviderFields({
  draft,
  errors,
  preset,
  savedKey,
  onChange,
}: ProviderFieldsProps): ReactNode {
  const resolved = resolveBaseUrl({
    baseUrl: draft.address,
    protocol: draft.protocol,
    preset: preset?.id,
  });
  const base = resolved.ok ? resolved.value : undefined;
  const keeps = savedKey && savedKey.origin === base?.origin && draft.key === undefined;
  const startsWithKey = Boolean(preset?.baseUrl) && !preset?.local;

  function keyHint(): ReactNode {
    if (keeps) return "A key is saved. Type another to replace it.";
    if (savedKey && draft.key === undefined)
      return `The saved key is for ${savedKey.origin}, and goes nowhere else. Enter a key for this address.`;
    if (!preset?.keyPage) return "Leave it empty if the server needs none.";
    return (
      <>
        Make one at{" "}
        <a href={preset.keyPage} target="_blank" rel="noreferrer">
          {new URL(preset.keyPage).host}
        </a>
        . It is stored encrypted, and sent only to {base?.host ?? "this address"}.
      </>
    );
  }

  const key = (
    <Field label="API key" hint={keyHint()} error={errors.key}>
      <input
        type="password"
        {...VERBATIM}
        data-autofocus={startsWithKey || undefined}
        placeholder={keeps ? "••••••••" : undefined}
        value={draft.key ?? ""}
        onChange={(event) => onChange({ key: event.target.value || undefined })}
      />
    </Field>
  );
  const nameAndProtocol = (
    <div className={styles.widePairs}>
      <Field label="Name">
        <input
          autoComplete="off"
          placeholder={base?.host}
          value={draft.name}
          onChange={(event) => onChange({ name: event.target.value })}
        />
      </Field>
      <Field label="Protocol">
        <select
          value={draft.protocol}
          onChange={(event) => onChange({ protocol: event.target.value as Protocol })}
        >
          {PROTOCOLS.map((protocol) => (
            <option key={protocol} value={protocol}>
              {PROTOCOL_NAMES[protocol]}
            </option>
          ))}
        </select>
      </Field>
    </div>
  );

  return (
    <>
      {startsWithKey && key}
      <Field
        label="Base URL"
        hint={base && addressHint(base, draft.address)}
        error={errors.address}
      >
        <input
          inputMode="url"
          {...VERBATIM}
          data-autofocus={!startsWithKey || undefined}
          placeholder={addressExample(preset)}
          value={draft.address}
          onChange={(event) => onChange({ address: event.target.value })}
        />
      </Field>
      {!startsWithKey && key}
      <Field
        label="Models"
        hint={
          preset?.noModelList
            ? "The names of your deployments, separated by commas."
            : "Optional: the provider’s own list is fetched. Separate names with commas."
        }
      >
        <input
          {...VERBATIM}
          value={draft.models}
          onChange={(event) => onChange({ models: event.target.value })}
        />
      </Field>
      {!preset && nameAndProtocol}
      <details
        ref={(details) => void (details && errors.headers && (details.open = true))}
        className={styles.more}
      >
        <summary>More settings</summary>
        <div className="stack">
          {preset && nameAndProtocol}
          <Field
            label="Extra headers"
            hint="One “Name: value” a line. The values are kept like the key."
            error={errors.headers}
          >
            <textarea
              rows={2}
              {...VERBATIM}
              className={styles.code}
              value={draft.headers}
              onChange={(event) => onChange({ headers: event.target.value })}
            />
          </Field>
          {savedKey?.stored && (
            <div>
              <Button disabled={draft.key === ""} onClick={() => onChange({ key: "" })}>
                {draft.key === "" ? "The key is removed when you save" : "Remove the saved key"}
              </Button>
            </div>
          )}
        </div>
      </details>
    </>
  );
}

function addressHint(base: URL, typed: string): string | undefined {
  if (isMixedContent(base))
    return "This page is on HTTPS, so the browser may block a plain HTTP address.";
  const plain = (address: string): string => address.trim().replace(/\/$/, "");
  return plain(base.href) === plain(typed) ? undefined : `Read as ${base.href}`;
}
