import { Pencil, Play, Zap } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { asksEachTime, type Decision, type Where } from "../../chat";
import { BUILTIN_OWNER, type CallPart, type Message, toolRef, splitToolRef } from "../../domain";
import { parseObject, once } from "../../lib";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { lazy } from "../kit/layout/lazy";
import { Notice } from "../kit/layout/notice";
import { useLoaded, useServices } from "../kit/services";
import { useChatControls } from "../open-chat/chat-controls";
import { focusComposerUnlessTouch } from "../open-chat/focus";
import { CallArguments } from "./call-arguments";
import styles from "./tool-call-card.module.css";
import { useComposedHost } from "./use-composed-host";

const SAVE_TOOL = toolRef(BUILTIN_OWNER, "save_tool");
const ProposedModule = lazy(async () => (await import("./proposed-module")).ProposedModule);

interface CallApprovalProps {
  call: CallPart;
  message: Message;
  /** What the tool still asks to be allowed. */
  permissions: ReactNode;
}

/** A pending call's arguments, which can be edited, and the user's choices. */
export function CallApproval({ call, message, permissions }: CallApprovalProps): ReactNode {
  const services = useServices();
  const { act } = useChatControls();
  const [edited, setEdited] = useState<string>();
  const choices = useRef<HTMLDivElement>(null);
  const [error, setError] = useState<string>();

  const host = useComposedHost(call, message);
  const isGuarded = useIsGuarded(call, message);
  if (host === undefined || isGuarded === undefined) return null;

  const Arguments = call.tool === SAVE_TOOL ? ProposedModule : CallArguments;
  const decide = (decision: Decision, allowed?: Where) => () =>
    act(async (turns) => {
      const args = decision === "skip" ? undefined : edited;
      if (args !== undefined) {
        const toolbox = await services.toolbox();
        const [tool] = await toolbox.resolve(call.tool ? [call.tool] : []);
        const checked = tool && (await toolbox.checkArguments(tool, args));
        if (checked && !checked.ok) return setError(checked.error);
      }
      passFocusOn(choices.current);
      const decided = { callId: call.callId, args };
      return allowed && call.tool
        ? turns.allow(message, decided, call.tool, allowed)
        : turns.decide(message, call.callId, decision, args);
    });

  return (
    <>
      {edited === undefined ? (
        <Arguments call={call} />
      ) : (
        <Field label="Arguments" error={error}>
          <textarea
            autoFocus
            spellCheck={false}
            className={styles.editor}
            rows={Math.min(14, edited.split("\n").length + 1)}
            value={edited}
            onChange={(event) => {
              setEdited(event.target.value);
              setError(undefined);
            }}
          />
        </Field>
      )}
      {permissions}
      {host && (
        <Notice tone="warning">
          You did not type this address, and it stood in no search result or page. An address can
          carry text from this chat to <strong>{host}</strong>.
        </Notice>
      )}
      {isGuarded && (
        <Notice tone="warning">
          This chat holds text from outside, which could have asked for this.{" "}
          {isGuarded === "guests"
            ? "After a guest has written, every call waits for you."
            : "So each call that changes your memories or reads your other chats waits for you."}
        </Notice>
      )}
      <div ref={choices} tabIndex={-1} data-choices className={classes(styles.choices, "row")}>
        <Button variant="primary" icon={Play} onClick={decide("run")}>
          Run
        </Button>
        {host ? (
          <Button
            title={`Runs it, and lets a model read from ${host} without asking, in any chat`}
            onClick={decide("run", { host })}
          >
            Allow this host
          </Button>
        ) : (
          !isGuarded && (
            <Button
              title="Runs it, and lets this tool run without asking in this chat"
              onClick={decide("run", "chat")}
            >
              Allow for this chat
            </Button>
          )
        )}
        {call.callerId === undefined && (
          <Button
            title="Shows you the result, and keeps it from the model"
            onClick={decide("run-without-sending")}
          >
            Run without sending
          </Button>
        )}
        <Button onClick={decide("skip")}>Skip</Button>
        <span className={styles.lesser}>
          {edited === undefined && (
            <Button
              variant="ghost"
              icon={Pencil}
              onClick={() => setEdited(JSON.stringify(parseObject(call.args) ?? {}, null, 2))}
            >
              Edit arguments
            </Button>
          )}
          {!host && !isGuarded && (
            <Button
              variant="ghost"
              icon={Zap}
              title="Runs it, and lets this tool run without asking in every chat"
              onClick={decide("run", "everywhere")}
            >
              Run automatically
            </Button>
          )}
        </span>
      </div>
    </>
  );
}

/** Whether the call would ask whatever the user allowed, and if that is for a guest's sake. Undefined while it is not known. */
function useIsGuarded(
  { tool: ref = "" }: CallPart,
  { id, chatId }: Message,
): boolean | "guests" | undefined {
  const { store, toolbox } = useServices();
  return useLoaded(async () => {
    const chat = await store.read.get("chats", chatId);
    if (!chat) return false;
    const branch = once(() => store.read.branch(id));
    if (await asksEachTime({}, chat, branch)) return "guests";
    const isBuiltin = splitToolRef(ref).owner === BUILTIN_OWNER;
    const [tool] = isBuiltin ? await (await toolbox()).resolve([ref]) : [];
    return !!tool && asksEachTime(tool, chat, branch);
  }, [store, toolbox, ref, id, chatId]);
}

/** To just before another call's buttons, never onto one: a second Enter must not approve it unseen. */
function passFocusOn(from: HTMLElement | null): void {
  const other = [...document.querySelectorAll<HTMLElement>("[data-choices]")].find(
    (row) => row !== from,
  );
  if (other) other.focus({ preventScroll: true });
  else focusComposerUnlessTouch();
}
