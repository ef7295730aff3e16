import { LogIn } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { McpServer } from "../../domain";
import { fail, newId } from "../../lib";
import {
  formOf,
  idFor,
  isPastedJson,
  type PastedServer,
  readPasted,
  type Reply,
  saveServer,
  type ServerForm,
} from "../../tools";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Dialog } from "../kit/dialogs/dialog";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { Notice } from "../kit/layout/notice";
import { useServices } from "../kit/services";
import { useUnlock } from "../models/use-unlock";
import styles from "./mcp.module.css";
import { PastedServers } from "./pasted-servers";
import { ClientFields, HeaderFields } from "./server-fields";
import { useSignIn } from "./use-sign-in";

interface DialogProps {
  server?: McpServer;
  onClose: () => void;
}

/** Adds a server, or several that are pasted, or edits the one given. */
export function ServerDialog({ server, onClose }: DialogProps): ReactNode {
  const [pasted, setPasted] = useState<readonly PastedServer[]>();
  const [mending, setMending] = useState<ServerForm>();
  const [mended, setMended] = useState<readonly string[]>([]);
  if (!pasted)
    return (
      <ServerFormDialog
        server={server}
        first={server ? formOf(server) : { name: "", url: "", headers: [] }}
        onPasted={server ? undefined : setPasted}
        onClose={onClose}
      />
    );
  const done = (
    <Button variant="primary" onClick={onClose}>
      Done
    </Button>
  );
  return (
    <Dialog title="Add MCP servers" onClose={onClose} actions={done}>
      <PastedServers servers={pasted} mended={mended} onEdit={setMending} />
      {mending && (
        <ServerFormDialog
          first={mending}
          onSaved={() => setMended([...mended, mending.name])}
          onClose={() => setMending(undefined)}
        />
      )}
    </Dialog>
  );
}

interface FormProps extends DialogProps {
  first: ServerForm;
  onPasted?: (servers: readonly PastedServer[]) => void;
  onSaved?: () => void;
}

/** The server is stored only once it has answered, or its sign-in has begun. */
function ServerFormDialog({ server, first, onPasted, onSaved, onClose }: FormProps): ReactNode {
  const { store } = useServices();
  const [form, setForm] = useState(first);
  const [id, setId] = useState(() => server?.id ?? newId());
  /** A field of one line drops the line breaks that end the comments in pasted JSON. */
  const [pastedText, setPastedText] = useState("");
  const [connecting, setConnecting] = useState<AbortController>();
  const [failed, setFailed] = useState<Reply<never>>();
  const [unlocked, unlockDialog] = useUnlock();
  useEffect(() => () => connecting?.abort(), [connecting]);

  function settle(outcome: Reply<McpServer>): void {
    if (!outcome.ok) return setFailed(outcome);
    onSaved?.();
    onClose();
  }
  // A sign-in that failed can be tried again, as with a client id that was missing.
  const signIn = useSignIn((outcome) =>
    settle({ ...outcome, challenge: outcome.challenge ?? failed?.challenge }),
  );
  const [hasTried, setTried] = useState(false);

  async function connect(): Promise<void> {
    let [chosen, chosenId] = [form, id];
    if (onPasted && isPastedJson(form.url)) {
      const bare = (text: string): string => text.replace(/\s/g, "");
      const read = readPasted(bare(pastedText) === bare(form.url) ? pastedText : form.url);
      if (!read.ok) return setFailed(read);
      const [only, ...others] = read.value;
      if (!only || others.length > 0) return onPasted(read.value);
      if (!only.form.ok) return setFailed(fail(`${only.name}: ${only.form.error}`));
      [chosen, chosenId] = [only.form.value, await idFor(store, only.form.value)];
      setForm(chosen);
      setId(chosenId);
    }
    const control = new AbortController();
    setConnecting(control);
    setFailed(undefined);
    setTried(false);
    settle(
      await saveServer(store, chosen, chosenId, control.signal).finally(() =>
        setConnecting(undefined),
      ),
    );
  }

  const challenge = failed?.challenge;
  const isInvited = signIn.status !== undefined || (!hasTried && !!challenge?.metadataUrl);
  const signInButton = challenge && (
    <Button
      autoFocus
      variant="primary"
      icon={LogIn}
      onClick={() => {
        setTried(true);
        signIn.start(id, form, challenge);
      }}
    >
      Sign in
    </Button>
  );
  return (
    <FormDialog
      title={server ? "Edit MCP server" : "Add an MCP server"}
      onClose={onClose}
      action={connecting ? "Connecting…" : "Connect"}
      disabled={connecting !== undefined}
      onSubmit={() => unlocked(connect)}
    >
      <Field label="Address" hint={onPasted && "Or paste the mcpServers JSON from another app."}>
        <input
          data-autofocus
          inputMode="url"
          spellCheck={false}
          autoCapitalize="none"
          autoComplete="off"
          placeholder="https://example.com/mcp"
          value={form.url}
          onPaste={({ clipboardData }) => setPastedText(clipboardData.getData("text/plain"))}
          onChange={({ target }) => {
            setForm({ ...form, url: target.value });
            setFailed(undefined);
          }}
        />
      </Field>
      <Field label="Name">
        <input
          placeholder="The server's own"
          value={form.name}
          onChange={({ target }) => setForm({ ...form, name: target.value })}
        />
      </Field>
      <HeaderFields server={server} form={form} onChange={setForm} />
      <ClientFields server={server} form={form} onChange={setForm} />
      {failed?.ok === false && (
        <Notice tone={isInvited ? "info" : "error"} actions={signInButton}>
          <span aria-live="polite" className={styles.lines}>
            {signIn.status ?? (isInvited ? "This server asks you to sign in." : failed.error)}
          </span>
        </Notice>
      )}
      {unlockDialog}
      {signIn.dialog}
    </FormDialog>
  );
}
