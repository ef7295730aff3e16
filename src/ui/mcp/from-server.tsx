import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { useLocation } from "wouter";
import type { DraftSession } from "../../chat";
import type { McpPrompt, McpServer } from "../../domain";
import { fail, ok, type Result } from "../../lib";
import { type FormField, promptDraft, type Reply, type Resource, resourceFile } from "../../tools";
import { Button } from "../kit/controls/button";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { Notice, Spinner } from "../kit/layout/notice";
import { useServices } from "../kit/services";
import styles from "./mcp.module.css";
import { ResourcePicker } from "./resource-picker";
import { useFields } from "./use-fields";

/** What the composer asks of the servers: one prompt, or a choice among resources. */
export type Wanted = { server: McpServer; prompt: McpPrompt } | "resources";

interface FromServerProps {
  wanted: Wanted;
  draft: DraftSession;
  onFiles: (files: File[]) => void;
  onClose: () => void;
}

/** Brings a server's prompt or resource into the draft. Nothing is sent to a model. */
export function FromServer({ wanted, draft, onFiles, onClose }: FromServerProps): ReactNode {
  const { toolbox } = useServices();
  const [picked, setPicked] = useState<{ server: McpServer; resource: Resource }>();

  if (wanted !== "resources") {
    const { server, prompt } = wanted;
    const insert: Fetch = async (values, signal) => {
      const reply = await (
        await toolbox()
      ).servers.getPrompt(server.id, prompt.name, values, { signal });
      if (!reply.ok) return reply;
      const { text, files } = promptDraft(prompt.name, reply.value);
      const before = draft.content.get();
      draft.change({
        text: [text, before.text].filter(Boolean).join("\n\n"),
        outside: `${before.outside ?? ""}\n${text}`,
      });
      return ok(onFiles(files));
    };
    return (
      <FetchDialog
        title={prompt.title ?? prompt.name}
        about={`${server.name}${prompt.description && `: ${prompt.description}`}`}
        action="Insert"
        fields={prompt.arguments.map((given) => ({ ...given, label: given.name, kind: "text" }))}
        fetch={insert}
        onClose={onClose}
      />
    );
  }
  if (!picked) return <ResourcePicker onPick={setPicked} onClose={onClose} />;

  const { server, resource } = picked;
  const attach: Fetch = async (values, signal) => {
    const uri = resource.template?.fill(values) ?? resource.uri;
    const reply = await (await toolbox()).servers.readResource(server.id, uri, { signal });
    if (!reply.ok) return reply;
    const files = reply.value.flatMap((content) => resourceFile(content) ?? []);
    return files.length > 0 ? ok(onFiles(files)) : fail(`${server.name} sent nothing for ${uri}.`);
  };
  // A variable in a query, as in {?page}, may be left out.
  const path = resource.uri.replace(/\{[?&][^}]*\}/g, "");
  const fields = (resource.template?.variables ?? []).map((name): FormField => ({
    ...{ name, label: name, kind: "text" },
    required: path.split(/[{},*+#./;:]/).includes(name),
  }));
  return (
    <FetchDialog
      title={resource.name}
      about={resource.description || resource.uri}
      action="Attach"
      fields={fields}
      fetch={attach}
      onClose={onClose}
    />
  );
}

type Fetch = (values: Record<string, string>, signal: AbortSignal) => Promise<Result<void>>;

interface FetchDialogProps {
  title: string;
  about: string;
  action: string;
  fields: readonly FormField[];
  fetch: Fetch;
  onClose: () => void;
}

/** Asks for the fields and then fetches. With no fields it starts at once. */
function FetchDialog({
  title,
  about,
  action,
  fields,
  fetch,
  onClose,
}: FetchDialogProps): ReactNode {
  const [, navigate] = useLocation();
  const { controls, read } = useFields(fields);
  const [asked, setAsked] = useState(fields.length === 0 ? {} : undefined);
  const [failed, setFailed] = useState<Reply<void>>();
  const run = useEffectEvent(async (values: Record<string, string>, signal: AbortSignal) => {
    const reply = await fetch(values, signal);
    if (signal.aborted) return;
    if (reply.ok) return onClose();
    setFailed(reply);
    setAsked(undefined);
  });
  useEffect(() => {
    const control = new AbortController();
    if (asked) void run(asked, control.signal);
    return () => control.abort();
  }, [asked]);

  const settings = <Button onClick={() => navigate("/settings/mcp")}>Open the settings</Button>;
  return (
    <FormDialog
      title={title}
      action={action}
      disabled={asked !== undefined}
      aside={asked && <Spinner label="Asking the server" />}
      onSubmit={() => setAsked(read())}
      onClose={onClose}
    >
      <p className="muted">{about}</p>
      {controls}
      {!asked && failed?.ok === false && (
        <Notice tone="error" actions={failed.challenge && settings}>
          <span className={styles.lines}>{failed.error}</span>
        </Notice>
      )}
    </FormDialog>
  );
}
