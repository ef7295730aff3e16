import { LogIn } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { JsonObject } from "../../lib";
import { formOf, signedInAt, type SignInQuestion as Question } from "../../tools";
import { Button } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import { useLive, useServices } from "../kit/services";
import { useSignIn } from "./use-sign-in";

interface QuestionProps {
  question: JsonObject;
  onAnswer: (answer: JsonObject) => void;
}

/** On a call that its server refused. It goes on once there are new tokens, wherever they were got. */
export function SignInQuestion({ question, onAnswer }: QuestionProps): ReactNode {
  const { serverId, serverName, challenge, signedInAt: refusedAt } = question as Question;
  const { store } = useServices();
  const [error, setError] = useState<string>();
  const signIn = useSignIn((outcome) => setError(outcome.ok ? undefined : outcome.error));
  const server = useLive(() => store.read.get("mcpServers", serverId), [store, serverId]);
  const latest = useLive(() => signedInAt(store, serverId), [store, serverId]) ?? 0;
  useEffect(() => {
    if (latest > refusedAt) onAnswer({ signedIn: true });
  }, [latest, refusedAt, onAnswer]);

  const again = refusedAt > 0 ? " again" : "";
  return (
    <>
      <p role="status">
        <strong>{serverName}</strong>{" "}
        {challenge.isStepUp ? "needs more permissions" : `asks you to sign in${again}`}
        {challenge.isStepUp && challenge.scope && `: ${challenge.scope}`}.{" "}
        <span className="muted">
          {signIn.status ?? "The call has not run, and goes on afterwards."}
        </span>
      </p>
      {error && <Notice tone="error">{error}</Notice>}
      <div className="row">
        <Button
          variant="primary"
          icon={LogIn}
          disabled={!server}
          onClick={() => server && signIn.start(serverId, formOf(server), challenge)}
        >
          Sign in
        </Button>
        <Button onClick={() => onAnswer({ signedIn: false })}>Not now</Button>
      </div>
      {signIn.dialog}
    </>
  );
}
