import { type ReactNode, useEffect, useState } from "react";
import { SEARCH_KINDS, SEARCH_SERVICES, type SearchKind, type SearchService } from "../../domain";
import { Choice, Field } from "../kit/controls/field";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { Notice } from "../kit/layout/notice";
import { useServices } from "../kit/services";

const ABOUT: Record<SearchKind, string> = {
  exa: "Needs no key or account, and limits how often you can search. Exa will see the queries.",
  searxng:
    "A search server that you or your organisation run. It will see the queries, as will the engines that it asks.",
  tavily: "Needs a key from app.tavily.com. Tavily will see the queries.",
  firecrawl: "Needs a key from firecrawl.dev. Firecrawl will see the queries.",
};

interface ServiceDialogProps {
  current?: SearchService;
  /** The label of its button. */
  action: string;
  onChosen?: () => void;
  onClose: () => void;
}

export function ServiceDialog({
  current,
  action,
  onChosen,
  onClose,
}: ServiceDialogProps): ReactNode {
  const services = useServices();
  const [form, setForm] = useState({
    kind: current?.kind ?? "exa",
    url: (current?.kind === "searxng" && current.url) || "",
    key: "",
  });
  const [trying, setTrying] = useState<AbortController>();
  const [error, setError] = useState<string>();
  useEffect(() => () => trying?.abort(), [trying]);
  const { url: fixedUrl, needsKey } = SEARCH_SERVICES[form.kind];

  function change(fields: Partial<typeof form>): void {
    setForm({ ...form, ...fields });
    setError(undefined);
  }
  async function choose(): Promise<void> {
    const control = new AbortController();
    setTrying(control);
    setError(undefined);
    const web = await services.web();
    const chosen = await web
      .chooseService(form, control.signal)
      .finally(() => setTrying(undefined));
    if (!chosen.ok) return setError(chosen.error);
    onChosen?.();
    onClose();
  }

  return (
    <FormDialog
      title="Choose a search service"
      action={trying ? "Checking…" : action}
      onSubmit={choose}
      onClose={onClose}
    >
      <p>
        A model that cannot search by itself uses this service. It writes the queries from your
        chat.
      </p>
      <Choice
        label="Service"
        options={SEARCH_KINDS.map((value) => ({ value, label: SEARCH_SERVICES[value].name }))}
        value={form.kind}
        onChange={(kind) => change({ kind, key: "" })}
      />
      <p className="muted" aria-live="polite">
        {ABOUT[form.kind]}
        {fixedUrl && " Where this site has no proxy, it also reads pages for you."}
      </p>
      {!fixedUrl && (
        <Field
          label="Address"
          hint="It must offer the json format, and allow this site through CORS."
        >
          <input
            type="url"
            placeholder="https://search.example.com"
            value={form.url}
            onChange={({ target }) => change({ url: target.value })}
          />
        </Field>
      )}
      {needsKey && (
        <Field
          label="API key"
          hint={`Stored encrypted, and sent only to ${new URL(fixedUrl).host}.`}
        >
          <input
            type="password"
            autoComplete="off"
            placeholder={current?.kind === form.kind ? "Unchanged" : undefined}
            value={form.key}
            onChange={({ target }) => change({ key: target.value })}
          />
        </Field>
      )}
      {error && <Notice tone="error">{error}</Notice>}
    </FormDialog>
  );
}
