import { Download, FolderOpen } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import type { Hardware } from "../../../providers/device";
import { Button } from "../../kit/controls/button";
import { Field } from "../../kit/controls/field";
import { Form } from "../../kit/controls/form";
import { Notice } from "../../kit/layout/notice";
import styles from "./device.module.css";
import { ModelList } from "./model-list";
import { type DeviceView, useArriving } from "./use-device";

export const WHAT_TO_EXPECT =
  "It needs no key and, once downloaded, no network. Models this small are far weaker than a provider’s: they make things up, and fail at long or hard tasks.";

function speedOf({ hasGpu, threads }: Hardware): string {
  if (hasGpu) return "Here a model runs on the GPU.";
  const cores = threads > 1 ? `${threads} cores` : "one core";
  return `This browser offers no GPU, so a model runs on ${cores} of the processor. An answer can take minutes.`;
}

/** The chat models that are here or on offer, and the two ways to add any other. */
export function ChatModels({ view }: { view: DeviceView }): ReactNode {
  const { device, hardware } = view;
  const [name, setName] = useState("");
  const { busy, error, start } = useArriving();
  const picker = useRef<HTMLInputElement>(null);

  async function addNamed(): ReturnType<typeof device.addNamed> {
    const arrival = await device.addNamed(name);
    if (arrival.ok) setName((now) => (now === name ? "" : now));
    return arrival;
  }

  return (
    <>
      <ModelList view={view} use="chat" label="Chat models" />
      <p className="muted">
        {speedOf(hardware)} Downloads come from {device.hub.host}.
      </p>
      <Form onSubmit={() => void (name.trim() && !busy && start(addNamed))}>
        <div className={styles.other}>
          <Field label="Another GGUF model on Hugging Face">
            <input
              value={name}
              placeholder="owner/name, or its address"
              autoCapitalize="off"
              spellCheck={false}
              onChange={(event) => setName(event.target.value)}
            />
          </Field>
          <Button type="submit" icon={Download} disabled={busy || !name.trim()}>
            Download
          </Button>
          <Button icon={FolderOpen} onClick={() => picker.current?.click()}>
            Choose a file
          </Button>
        </div>
      </Form>
      <input
        ref={picker}
        type="file"
        aria-label="Model file"
        className="visually-hidden"
        tabIndex={-1}
        multiple
        onChange={({ target }) => {
          const files = Array.from(target.files ?? []);
          if (files.length > 0) start(() => device.addPicked(files));
          target.value = "";
        }}
      />
      {error && <Notice tone="error">{error}</Notice>}
    </>
  );
}
