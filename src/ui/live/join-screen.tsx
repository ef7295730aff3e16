import { Radio } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { Redirect, useLocation } from "wouter";
import { useLocationProperty } from "wouter/use-browser-location";
import { chatPath } from "../../domain";
import { fragmentIn } from "../../exchange/share";
import { type Invitation, liveName, readInvitation } from "../../rooms";
import { Button, LinkButton } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Form } from "../kit/controls/form";
import { EmptyState, Notice, Spinner } from "../kit/layout/notice";
import { Page } from "../kit/layout/page";
import { useLoaded, useServices, useSetting } from "../kit/services";
import { useTask } from "../kit/use-task";
import styles from "./live.module.css";

/** The chat's screen then draws no ordinary composer while it loads. */
const AS_GUEST = { replace: true, state: { isGuest: true } };

const currentHash = (): string => location.hash;

/** `/live#…`. Nothing is stored, and no relay is called, until Join is pressed. */
export function JoinScreen(): ReactNode {
  const { baseUrl } = useServices();
  const hash = useLocationProperty(currentHash);
  const invitation = useMemo(() => readInvitation(fragmentIn(hash), baseUrl), [hash, baseUrl]);
  return (
    <Page title="Join a live chat">
      {invitation.ok ? (
        <JoinForm invitation={invitation.value} />
      ) : (
        <Notice tone="error" actions={<LinkButton href="/">Go to your chats</LinkButton>}>
          <strong>This link cannot be read.</strong> {invitation.error}
        </Notice>
      )}
    </Page>
  );
}

function JoinForm({ invitation }: { invitation: Invitation }): ReactNode {
  const { rooms } = useServices();
  const [, navigate] = useLocation();
  const joined = useLoaded(
    async () => ({ chatId: await (await rooms()).chatIn(invitation) }),
    [rooms, invitation],
  );
  const [lastName] = useSetting(liveName);
  const [name = lastName, setName] = useState<string>();
  const [busy, start] = useTask();
  if (!joined) return <Spinner />;
  if (joined.chatId) return <Redirect {...AS_GUEST} to={chatPath(joined.chatId)} />;

  async function join(): Promise<void> {
    if (name.trim()) navigate(chatPath(await (await rooms()).join(invitation, name)), AS_GUEST);
  }
  return (
    <div className={styles.join}>
      <EmptyState icon={Radio} title="You are invited to a live chat">
        You need no account and no key, and you keep a copy. Messages pass through{" "}
        {new URL(invitation.relay).host}, which cannot read them.
      </EmptyState>
      <Form onSubmit={() => start(join)}>
        <div className={styles.start}>
          <Field label="Your name">
            <input
              autoFocus
              autoComplete="nickname"
              maxLength={40}
              value={name}
              onChange={(event) => setName(event.target.value)}
            />
          </Field>
          <Button type="submit" variant="primary" disabled={busy || !name.trim()}>
            Join
          </Button>
        </div>
      </Form>
    </div>
  );
}
