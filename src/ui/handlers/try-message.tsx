import { type ReactNode, useEffect, useState } from "react";
import {
  type Author,
  createMatcher,
  type Finding,
  type Handler,
  type Reading,
  requestFor,
} from "../../handlers";
import { messageOf } from "../../lib";
import { Choice, Field } from "../kit/controls/field";
import { Notice } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { useServices } from "../kit/services";
import styles from "./handlers.module.css";
import { TrialReply } from "./trial-reply";

const SHOWN_CHARS = 600;

const AUTHORS = [
  { value: "user", label: "Your message" },
  { value: "model", label: "A model’s answer" },
] as const;

interface Trial extends Finding {
  text: string;
  author: Author;
  handlers: Reading["handlers"];
  error?: string;
}

/** Shows which of the handlers in the editor, saved or not, would take a message. */
export function TryMessage({ handlers }: { handlers: Reading["handlers"] }): ReactNode {
  const [matcher] = useState(createMatcher);
  const [text, setText] = useState("");
  const [author, setAuthor] = useState<Author>("user");
  const [trial, setTrial] = useState<Trial>();

  useEffect(() => () => matcher.dispose(), [matcher]);
  useEffect(() => {
    if (!text.trim()) return;
    const stale = new AbortController();
    void matcher
      .find(handlers, text, author, stale.signal)
      .catch((error: unknown) => ({ tooSlow: [], error: messageOf(error) }))
      .then((found) => stale.signal.aborted || setTrial({ ...found, text, author, handlers }));
    return () => stale.abort();
  }, [matcher, handlers, text, author]);

  return (
    <Section
      title="Try it"
      description="See where a message would go. Nothing is sent until you ask."
    >
      <Field label="Text to try">
        <textarea
          rows={2}
          dir="auto"
          placeholder="/import https://example.com"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      </Field>
      {(author === "model" || handlers.some(({ modelOutput }) => modelOutput)) && (
        <Choice label="Try it as" options={AUTHORS} value={author} onChange={setAuthor} />
      )}
      <div aria-live="polite" className="stack">
        {text.trim() && trial && <Verdict trial={trial} />}
      </div>
      {text.trim() && trial?.handler && <TrialReply handler={trial.handler} text={trial.text} />}
    </Section>
  );
}

function Verdict({ trial }: { trial: Trial }): ReactNode {
  const { baseUrl } = useServices();
  const { handler, handlers, tooSlow, text, author, error } = trial;
  const lineOf = (wanted: Handler): number | undefined =>
    handlers.find((one) => one === wanted)?.line;
  if (error) return <Notice tone="error">{error}</Notice>;

  const slow = tooSlow.map((one) => (
    <Notice key={lineOf(one)} tone="warning">
      The pattern of the handler on line {lineOf(one)} took too long on this text, so it counts as
      no match. Look for a repeat within a repeat, such as <code>(a+)+</code>.
    </Notice>
  ));
  if (!handler)
    return (
      <>
        {slow}
        <Notice>
          No handler matches.{" "}
          {author === "user" ? "It would go to the model." : "The answer would get no button."}
        </Notice>
      </>
    );

  const env = Object.fromEntries(handler.env.map(({ name, value }) => [name, value]));
  const { method, url, body } = requestFor(handler, text, env, baseUrl);
  const shown = [`${method} ${url.href}`, body].map((part = "") =>
    part.length > SHOWN_CHARS ? `${part.slice(0, SHOWN_CHARS)}…` : part,
  );
  const line = lineOf(handler);
  return (
    <>
      {slow}
      <Notice tone="success">
        Matches{" "}
        {line === undefined ? "the built-in /import handler" : `the handler on line ${line}`}.
        <pre className={styles.code}>{shown.join("\n").trim()}</pre>
      </Notice>
    </>
  );
}
