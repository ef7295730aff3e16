import { ChevronDown, Sparkles, Square } from "lucide-react";
import { type ReactNode, useState } from "react";
import { rewriteIn, rewriteRequest, type SentAs } from "../../chat";
import { type ModelRef, phrase, say, variablesOf } from "../../domain";
import { sameValue } from "../../lib";
import { saveWordings, type Wording } from "../../library";
import { DEMO_MODEL } from "../../providers";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Dialog } from "../kit/dialogs/dialog";
import { isSubmitKey } from "../kit/keyboard/keys";
import { lazy } from "../kit/layout/lazy";
import { Notice } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useLoaded, useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { PromptTrial } from "./prompt-trial";
import styles from "./prompts.module.css";
import { useModelName } from "./setup-rows";
import { AnswerFailure, useAnswer } from "./use-answer";

const ModelPicker = lazy(async () => (await import("../models/model-picker")).ModelPicker);

const NOTE_CHARS = 60;
const EDITED = phrase("version.edited");

export interface ImproveOptions {
  /** The record or setting whose history keeps the versions. Without one they last while the dialog is open. */
  ownerId?: string;
  /** "system" unless set. */
  sentAs?: SentAs;
  /** The default model unless set. */
  model?: ModelRef;
}

interface ImprovePromptDialogProps extends ImproveOptions {
  text: string;
  /** `tried` is every version, oldest first. `onClose` follows. */
  onAccept: (text: string, tried: readonly Wording[]) => void;
  onClose: () => void;
}

/** Has a model rewrite a prompt, again and again, and tries old and new on a test input. */
export function ImprovePromptDialog(props: ImprovePromptDialogProps): ReactNode {
  const { store, models } = useServices();
  const { ownerId } = props;
  const start = useLoaded(async () => {
    const history = ownerId === undefined ? [] : await store.read.versions(ownerId);
    return { history: history.reverse(), model: await models.defaultModel() };
  }, [store, models, ownerId]);
  return (
    start && <Rewrites {...props} model={props.model ?? start.model} history={start.history} />
  );
}

function Rewrites(props: ImprovePromptDialogProps & { history: readonly Wording[] }): ReactNode {
  const { text, history, ownerId, sentAs = "system", onClose } = props;
  const { store } = useServices();
  const [versions, setVersions] = useState(() =>
    history.some((version) => version.text === text) ? history : [...history, { text }],
  );
  const [shown, setShown] = useState(() => versions.findIndex((version) => version.text === text));
  const [feedback, setFeedback] = useState("");
  const [model, setModel] = useState(props.model === DEMO_MODEL ? undefined : props.model);
  const [picking, setPicking] = useState(false);
  const modelName = useModelName(model);
  const rewrite = useAnswer();
  const arriving = useSignal(rewrite.live);

  const candidate = versions[shown]?.text ?? text;
  const changed = candidate !== text && candidate.trim() !== "";
  const kept = variablesOf(candidate);
  const lost = variablesOf(text).filter((name) => !kept.includes(name));

  async function improve(): Promise<void> {
    if (!model || rewrite.running) return;
    const reply = await rewrite.start(rewriteRequest(model, sentAs, candidate, feedback));
    if (reply === undefined) return;
    const note = feedback.trim().slice(0, NOTE_CHARS) || phrase("version.improved");
    const rewritten = { text: rewriteIn(reply), note };
    setVersions([...versions, rewritten]);
    setShown(versions.length);
    setFeedback("");
    if (ownerId) await saveWordings(store, ownerId, [{ text }, rewritten]);
  }

  function accept(): void {
    props.onAccept(candidate, [{ text }, ...versions]);
    onClose();
  }

  return (
    <Dialog
      title="Improve this prompt"
      wide
      onClose={onClose}
      actions={
        <>
          <Button variant="ghost" className={styles.model} onClick={() => setPicking(true)}>
            <span className="truncate">{modelName ? `Model: ${modelName}` : "Choose a model"}</span>
            <ChevronDown aria-hidden />
          </Button>
          <Button variant="primary" disabled={!changed || rewrite.running} onClick={accept}>
            Use this version
          </Button>
        </>
      }
    >
      {!model && (
        <Notice>This needs a language model. Choose one below, or connect one in Settings.</Notice>
      )}
      <div className={styles.pair}>
        <Field label="Current prompt">
          <textarea readOnly rows={8} dir="auto" value={text} />
        </Field>
        <Field label="New prompt">
          <textarea
            rows={8}
            dir="auto"
            placeholder="The rewritten prompt appears here, and you can edit it."
            readOnly={rewrite.running}
            value={rewrite.running ? arriving : versions.length > 1 ? candidate : ""}
            onChange={({ target }) => {
              // An edit is a version of its own, so that what it started from stays.
              const index = sameValue(versions[shown]?.note, EDITED) ? shown : versions.length;
              setVersions(versions.toSpliced(index, 1, { text: target.value, note: EDITED }));
              setShown(index);
            }}
          />
        </Field>
      </div>
      {lost.length > 0 && !rewrite.running && (
        <Notice tone="warning">
          This version lacks {lost.map((name) => `{{${name}}}`).join(", ")}.
        </Notice>
      )}
      <div className={styles.ask}>
        <Field label="Feedback">
          <input
            data-autofocus
            dir="auto"
            placeholder="What to change (optional)"
            value={feedback}
            onChange={(event) => setFeedback(event.target.value)}
            onKeyDown={(event) => isSubmitKey(event) && attempt(improve())}
          />
        </Field>
        <Button
          variant={changed ? "secondary" : "primary"}
          icon={rewrite.running ? Square : Sparkles}
          disabled={!model}
          onClick={() => (rewrite.running ? rewrite.stop() : attempt(improve()))}
        >
          {rewrite.running ? "Stop" : changed ? "Improve again" : "Improve"}
        </Button>
        {versions.length > 1 && (
          <Field label="Version">
            <select
              value={shown}
              disabled={rewrite.running}
              onChange={(event) => setShown(Number(event.target.value))}
            >
              {versions.map((version, index) => (
                <option key={index} value={index}>
                  {index + 1}. {version.text === text ? "Current" : say(version.note ?? "Earlier")}
                </option>
              ))}
            </select>
          </Field>
        )}
      </div>
      <AnswerFailure failure={rewrite.failure} />
      {model && versions.length > 1 && (
        <PromptTrial model={model} sentAs={sentAs} before={text} after={candidate} />
      )}
      {picking && (
        <ModelPicker
          selected={model ? [model] : []}
          onPick={([picked]) => setModel(picked)}
          onClose={() => setPicking(false)}
        />
      )}
    </Dialog>
  );
}
