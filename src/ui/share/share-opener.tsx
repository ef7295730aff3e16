import { LockKeyhole } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { Share, ShareFailure } from "../../exchange/share";
import { fail, messageOf, type Result } from "../../lib";
import { Button, LinkButton } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Form } from "../kit/controls/form";
import { EmptyState, Notice, Spinner } from "../kit/layout/notice";
import { Page } from "../kit/layout/page";
import { Reader } from "./reader";
import styles from "./share.module.css";

type Opening = Result<Share, ShareFailure>;

const HEADLINES: Record<Exclude<ShareFailure["kind"], "password">, string> = {
  "cut-short": "was cut short",
  damaged: "cannot be read",
  newer: "needs a newer version",
  "too-large": "is too large",
  unreachable: "could not be loaded",
};

interface ShareOpenerProps {
  noun: "link" | "file" | "gist";
  open: (password: string) => Promise<Opening>;
}

/** Unpacks a share, asking for its password if it has one, and shows it or says why not. */
export function ShareOpener({ noun, open }: ShareOpenerProps): ReactNode {
  const [request, setRequest] = useState({ password: "" });
  const [answer, setAnswer] = useState<{ request: object; opening: Opening }>();
  useEffect(() => {
    let current = true;
    void open(request.password)
      .catch((error: unknown): Opening => fail({ kind: "unreachable", message: messageOf(error) }))
      .then((opening) => current && setAnswer({ request, opening }));
    return () => void (current = false);
  }, [open, request]);

  const opening = answer?.opening;
  if (opening?.ok) return <Reader share={opening.value} />;
  const busy = answer?.request !== request;
  const failure = opening?.error;
  return (
    <Page title="Shared with you">
      {failure?.kind === "password" ? (
        <PasswordForm
          noun={noun}
          busy={busy}
          error={busy ? undefined : failure.message || undefined}
          onSubmit={(password) => setRequest({ password })}
        />
      ) : failure && !busy ? (
        <Notice
          tone="error"
          actions={
            <>
              {failure.kind === "unreachable" && (
                <Button onClick={() => setRequest({ ...request })}>Try again</Button>
              )}
              <LinkButton href="/">Go to your chats</LinkButton>
            </>
          }
        >
          <strong>
            This {noun} {HEADLINES[failure.kind]}.
          </strong>{" "}
          {failure.message}
        </Notice>
      ) : (
        <Spinner />
      )}
    </Page>
  );
}

function PasswordForm(props: {
  noun: string;
  busy: boolean;
  error: string | undefined;
  onSubmit: (password: string) => void;
}): ReactNode {
  const { noun, busy, error, onSubmit } = props;
  const [password, setPassword] = useState("");
  return (
    <div className={styles.locked}>
      <EmptyState icon={LockKeyhole} title={`This ${noun} has a password`}>
        The sender chose it. It is checked here, and goes nowhere.
      </EmptyState>
      <Form onSubmit={() => onSubmit(password)}>
        <div className={styles.inline}>
          <Field label="Password" error={error}>
            <input
              type="password"
              autoComplete="off"
              autoFocus
              value={password}
              onChange={(event) => setPassword(event.target.value)}
            />
          </Field>
          <Button type="submit" variant="primary" disabled={busy || !password}>
            Open
          </Button>
        </div>
      </Form>
    </div>
  );
}
