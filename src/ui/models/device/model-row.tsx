import { Check, Download, MessageSquare, Pause, Play, Trash2, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { prepareNewChat } from "../../../chat";
import { formatBytes } from "../../../lib";
import { dictationChoice, embeddingChoice } from "../../../providers";
import {
  bytesOf,
  contextOf,
  contextSizes,
  type Device,
  type DeviceModel,
  type Offer,
  refOf,
  type Transfer,
} from "../../../providers/device";
import { Button, IconButton } from "../../kit/controls/button";
import { FormDialog } from "../../kit/dialogs/form-dialog";
import { Notice, Spinner } from "../../kit/layout/notice";
import { attempt } from "../../kit/layout/toast";
import { useLoaded, useServices, useSetting } from "../../kit/services";
import { useSignal } from "../../kit/use-signal";
import styles from "./device.module.css";
import { type Arriving, useArriving } from "./use-device";

/** At least one of `offer` and `model` is given. */
interface ModelRowProps {
  device: Device;
  offer?: Offer;
  model?: DeviceModel;
  isSuggested?: boolean;
}

interface StoredProps {
  device: Device;
  model: DeviceModel;
  arriving: Arriving;
}

export function ModelRow({ device, offer, model, isSuggested }: ModelRowProps): ReactNode {
  const arriving = useArriving();
  const name = model?.name ?? offer?.name;
  const facts = [
    model ? formatBytes(bytesOf(model.files)) : `About ${formatBytes(offer?.aboutBytes ?? 0)}`,
    offer?.licence ?? model?.repository ?? "From a file",
    model?.facts?.tools === false && "Calls a tool only when you name it",
  ];
  return (
    <li className={styles.model}>
      <div className={styles.words}>
        <span className={styles.name}>
          {name} {isSuggested && <span className={styles.badge}>Suggested</span>}
        </span>
        <span className="muted">{facts.filter(Boolean).join(" · ")}</span>
        {!model && <span className="muted">{offer?.note}</span>}
      </div>
      {model?.ready && <Ready {...{ device, model, arriving }} />}
      {model?.ready === false && <Unfinished {...{ device, model, arriving }} />}
      {!model && offer && (
        <div className={styles.controls}>
          {arriving.busy && <Spinner label="Asking the hub" />}
          <Button
            variant={isSuggested ? "primary" : "secondary"}
            icon={Download}
            aria-label={`Download ${name}`}
            data-autofocus={isSuggested || undefined}
            disabled={arriving.busy}
            onClick={() => arriving.start(() => device.addOffer(offer))}
          >
            Download
          </Button>
        </div>
      )}
      {arriving.error && (
        <div className={styles.below}>
          <Notice tone="error">{arriving.error}</Notice>
        </div>
      )}
    </li>
  );
}

function remove({ device, model, arriving }: StoredProps): void {
  arriving.start(async () => {
    const removed = await device.remove(model);
    return removed.ok ? { ok: true, value: undefined } : removed;
  });
}

function progressWords(model: DeviceModel, doneBytes: number, transfer?: Transfer): string {
  if (transfer?.isChecking) return "Checking…";
  const amounts = `${formatBytes(doneBytes)} of ${formatBytes(bytesOf(model.files))}`;
  return transfer ? amounts : `Paused at ${amounts}`;
}

function Unfinished(props: StoredProps): ReactNode {
  const { device, model, arriving } = props;
  const transfer = useSignal(device.transfers).get(model.id);
  const isPaused = !transfer;
  const storedBytes = useLoaded(
    async () => (isPaused ? device.storedBytes(model) : undefined),
    [device, model, isPaused],
  );
  const doneBytes = transfer?.doneBytes ?? storedBytes ?? 0;
  const verb = isPaused ? "Resume" : "Pause";
  return (
    <>
      <div className={styles.controls}>
        {model.repository && (
          <Button
            icon={isPaused ? Play : Pause}
            aria-label={`${verb} ${model.name}`}
            onClick={() =>
              isPaused ? arriving.start(() => device.resume(model)) : device.pause(model)
            }
          >
            {verb}
          </Button>
        )}
        <Button icon={X} aria-label={`Cancel ${model.name}`} onClick={() => remove(props)}>
          Cancel
        </Button>
      </div>
      <div className={styles.progress}>
        <progress aria-label={model.name} max={bytesOf(model.files)} value={doneBytes} />
        <span className="muted">{progressWords(model, doneBytes, transfer)}</span>
      </div>
    </>
  );
}

function Ready(props: StoredProps): ReactNode {
  const { device, model } = props;
  const [deleting, setDeleting] = useState(false);
  return (
    <div className={styles.controls}>
      {model.use === "chat" ? (
        <ChatControls device={device} model={model} />
      ) : (
        <UseIt model={model} />
      )}
      <IconButton icon={Trash2} label={`Delete ${model.name}`} onClick={() => setDeleting(true)} />
      {deleting && (
        <FormDialog
          title={`Delete ${model.name}?`}
          action="Delete"
          danger
          onSubmit={() => (setDeleting(false), remove(props))}
          onClose={() => setDeleting(false)}
        >
          <p>
            This frees {formatBytes(bytesOf(model.files))}. Your chats stay. To use the model again,
            you must {model.repository ? "download it" : "choose its file"} anew.
          </p>
        </FormDialog>
      )}
    </div>
  );
}

function ChatControls({ device, model }: Omit<StoredProps, "arriving">): ReactNode {
  const { store } = useServices();
  const [, navigate] = useLocation();
  const chat = (): Promise<void> =>
    prepareNewChat(store, { setup: { model: refOf(model) } }).then(() => navigate("/new"));
  return (
    <>
      <select
        aria-label={`Context of ${model.name}`}
        title="A longer context holds more of a chat, and takes more memory"
        value={contextOf(model)}
        onChange={(event) => attempt(device.setContext(model, Number(event.target.value)))}
      >
        {contextSizes(model).map((tokens) => (
          <option key={tokens} value={tokens}>
            {tokens.toLocaleString("en")} tokens
          </option>
        ))}
      </select>
      <Button
        icon={MessageSquare}
        aria-label={`Chat with ${model.name}`}
        onClick={() => attempt(chat())}
      >
        Chat
      </Button>
    </>
  );
}

function UseIt({ model }: { model: DeviceModel }): ReactNode {
  const [chosen, choose] = useSetting(
    model.use === "embedding" ? embeddingChoice : dictationChoice,
  );
  if (chosen === refOf(model))
    return (
      <span className="row muted">
        <Check aria-hidden /> In use
      </span>
    );
  return (
    <Button aria-label={`Use ${model.name}`} onClick={() => choose(refOf(model))}>
      Use
    </Button>
  );
}
