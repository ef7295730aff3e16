import { Play, Zap } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState, useSyncExternalStore } from "react";
import { callKey } from "../../chat";
import { listed } from "../../lib";
import type { AppRequest } from "../../tools";
import { CallArguments } from "../calls/call-arguments";
import { LiveCallView } from "../calls/live-call";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import styles from "./mcp-apps.module.css";

/** A question can appear under the pointer, and must not take a click that was meant for the app. */
const SETTLING_MS = 400;

/** What the app's open requests ask of the user. They stand outside its frame, where it cannot draw. */
export function AppQuestions({
  messageId,
  callId,
}: {
  messageId: string;
  callId: string;
}): ReactNode {
  const { calls } = useServices().activity;
  const live = useSyncExternalStore(calls.subscribe, calls.get);
  const start = callKey(messageId, `${callId} `);
  return (
    <div aria-live="polite" className={styles.questions}>
      {[...live].map(
        ([key, { asking }]) =>
          key.startsWith(start) &&
          asking && (
            <Question key={key}>
              {asking.question.kind === "mcp-app" ? (
                <Request
                  request={asking.question as unknown as AppRequest}
                  choose={(choice) => asking.answer({ choice })}
                />
              ) : (
                <LiveCallView asking={asking} />
              )}
            </Question>
          ),
      )}
    </div>
  );
}

function Question({ children }: { children: ReactNode }): ReactNode {
  const element = useRef<HTMLFieldSetElement>(null);
  const [isNew, setIsNew] = useState(true);
  useEffect(() => {
    // Below a tall app, the user who is at work in it would not see it.
    if (element.current?.closest("[role=group]")?.contains(document.activeElement))
      element.current.scrollIntoView({ block: "nearest" });
    const timer = setTimeout(() => setIsNew(false), SETTLING_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <fieldset ref={element} disabled={isNew} className={classes(styles.question, styles.asking)}>
      {children}
    </fieldset>
  );
}

function Request({
  request,
  choose,
}: {
  request: AppRequest;
  choose: (choice: string) => void;
}): ReactNode {
  const choices = (label: string, also?: () => void): ReactNode => (
    <div className="row">
      <Button
        variant="primary"
        onClick={() => {
          also?.();
          choose("yes");
        }}
      >
        {label}
      </Button>
      <Button onClick={() => choose("no")}>Dismiss</Button>
    </div>
  );
  switch (request.wants) {
    case "call":
      return (
        <div role="group" aria-label={`Tool call: ${request.name}`} className="stack">
          <p className="row">
            The app asks to run <code className={textStyles.name}>{request.name}</code>
            {request.hints.map((hint) => (
              <span key={hint} className={textStyles.badge}>
                {hint}
              </span>
            ))}
          </p>
          <CallArguments
            call={{ type: "call", callId: "", name: "", args: request.args, state: "pending" }}
          />
          <div className="row">
            <Button variant="primary" icon={Play} onClick={() => choose("yes")}>
              Run
            </Button>
            <Button onClick={() => choose("chat")}>Allow for this chat</Button>
            <Button onClick={() => choose("no")}>Skip</Button>
            <Button variant="ghost" icon={Zap} onClick={() => choose("everywhere")}>
              Run automatically
            </Button>
          </div>
        </div>
      );
    case "message":
      return (
        <>
          <p>The app asks to send this to the model, as your message:</p>
          <div role="group" aria-label="The app's message" tabIndex={0} className={textStyles.code}>
            {request.text}
          </div>
          {choices("Send it")}
        </>
      );
    case "link":
      return (
        <>
          <p>
            The app asks to open a page at <strong>{new URL(request.url).host}</strong>:
          </p>
          <div
            role="group"
            aria-label="The page's address"
            tabIndex={0}
            className={textStyles.code}
          >
            {request.url}
          </div>
          {choices("Open", () => window.open(request.url, "_blank", "noreferrer"))}
        </>
      );
    case "download":
      return (
        <>
          <p>
            The app offers <strong>{listed(request.names)}</strong>.
          </p>
          {choices("Download")}
        </>
      );
  }
}
