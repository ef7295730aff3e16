import { type ReactNode, useEffect, useRef, useState } from "react";
import { ok, type Result } from "../../lib";
import {
  type Invitation,
  readInvitation,
  type Sync,
  type SyncFailure,
  type Target,
} from "../../sync";
import { Button } from "../kit/controls/button";
import { Field, Switch } from "../kit/controls/field";
import { Form } from "../kit/controls/form";
import { Notice, Spinner } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { SyncFailureNotice } from "./failure-notice";
import { TargetFields, VERBATIM } from "./target-fields";

const WEAK_PASSPHRASE_CHARS = 12;
const NO_TARGET: Target = { kind: "s3", address: "", user: "", password: "", region: "" };

interface SetupFormProps {
  sync: Sync;
  /** The link from another device that was opened or pasted. */
  link: Result<Invitation> | undefined;
  onLink: (link: Result<Invitation> | undefined) => void;
}

export function SetupForm({ sync, link, onLink }: SetupFormProps): ReactNode {
  const [target, setTarget] = useState(NO_TARGET);
  const [passphrase, setPassphrase] = useState("");
  const [isRevealed, setRevealed] = useState(false);
  const [busy, setBusy] = useState<string>();
  const [outcome, setOutcome] = useState<Result<string, SyncFailure>>();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const outcomeStart = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (outcome) outcomeStart.current?.scrollIntoView({ block: "center" });
  }, [outcome]);
  const invitation = link?.ok ? link.value : undefined;

  /** Starts a step in place of any that is under way, so a wrong address need not be waited out. */
  async function perform(
    label: string,
    step: (stop: AbortSignal) => Promise<Result<string, SyncFailure>>,
  ): Promise<void> {
    running.current?.abort();
    const { signal } = (running.current = new AbortController());
    setBusy(label);
    setOutcome(undefined);
    const result = await step(signal);
    if (signal.aborted) return;
    setBusy(undefined);
    setOutcome(result);
  }

  const test = (): Promise<void> =>
    perform("Testing the storage…", async (stop) => {
      const result = await sync.test(target, stop);
      if (!result.ok) return result;
      return ok(
        result.value
          ? "The storage works, and already holds a library. Enter its passphrase to join."
          : "The storage works: a test object was written, listed, read and deleted.",
      );
    });

  const connect = (): Promise<void> =>
    perform("Checking the storage and deriving the key…", async (stop) => {
      const result = await sync.connect(invitation ?? target, passphrase, stop);
      return result.ok ? ok("") : result;
    });

  function edit(next: Target): void {
    const pasted = readInvitation(next.address);
    if (pasted || link) onLink(pasted);
    if (!pasted) setTarget(next);
  }

  const isWeak = passphrase.length > 0 && passphrase.length < WEAK_PASSPHRASE_CHARS;
  const advice = isWeak
    ? "That is short. Anyone who can read the storage can try guesses, so use four or more random words."
    : "The same on every device. It never leaves them, and nobody can recover it for you.";

  return (
    <Section
      title={invitation ? "Join your other device" : "Sync your devices"}
      description="Your chats, tools and settings are encrypted here, and kept on storage that you own. What this device has is merged with what is there."
    >
      {link && !link.ok && <Notice tone="error">{link.error}</Notice>}
      <Form onSubmit={() => attempt(connect())}>
        {invitation ? (
          <Notice tone="warning">
            Everything on this device will be shared with <strong>{invitation.address}</strong>, and
            the tools there will keep their permissions here. Go on only if you made this link
            yourself.
          </Notice>
        ) : (
          <TargetFields target={target} onChange={edit} isRevealed={isRevealed} />
        )}
        <Field
          label="Passphrase"
          hint={invitation ? "The one that you chose on the first device." : advice}
        >
          <input
            {...VERBATIM}
            type={isRevealed ? "text" : "password"}
            value={passphrase}
            onChange={(event) => setPassphrase(event.target.value)}
          />
        </Field>
        <Switch label="Show what I type" checked={isRevealed} onChange={setRevealed} />
        <div className="row">
          <Button type="submit" variant="primary">
            Connect
          </Button>
          {invitation ? (
            <Button onClick={() => onLink(undefined)}>Set up by hand</Button>
          ) : (
            <Button onClick={() => attempt(test())}>Test storage</Button>
          )}
          {busy && <Spinner />}
          <span aria-live="polite" className="muted">
            {busy}
          </span>
        </div>
      </Form>
      <div ref={outcomeStart} aria-live="polite">
        {outcome?.ok && outcome.value && <Notice tone="success">{outcome.value}</Notice>}
      </div>
      {outcome && !outcome.ok && (
        <SyncFailureNotice
          failure={outcome.error}
          storage={invitation ?? target}
          onAllowed={test}
        />
      )}
    </Section>
  );
}
