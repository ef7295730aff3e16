import { Mic, MicOff } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import * as z from "zod/mini";
import type { DraftSession } from "../../chat";
import { defineSetting, failureText } from "../../domain";
import { BROWSER, dictationChoice, OFF } from "../../providers";
import { Button, IconButton, LinkButton } from "../kit/controls/button";
import { Dialog } from "../kit/dialogs/dialog";
import { Spinner } from "../kit/layout/notice";
import { attempt, showToast } from "../kit/layout/toast";
import { useServices, useSetting } from "../kit/services";
import {
  BROWSER_DICTATION_NOTE,
  browserCanDictate,
  canRecord,
  dictateInBrowser,
  type Dictation,
  record,
} from "./dictation";

const toldOfBrowserAudio = defineSetting("local", "toldOfBrowserAudio", z.boolean(), false);

/** Adds speech to the draft. Hidden where it cannot work. */
export function DictateButton({ draft }: { draft: DraftSession }): ReactNode {
  const { media } = useServices();
  const [choice] = useSetting(dictationChoice);
  const [told, setTold] = useSetting(toldOfBrowserAudio);
  const [asking, setAsking] = useState(false);
  const [dictation, setDictation] = useState<Dictation>();
  const [transcribing, setTranscribing] = useState(false);
  useEffect(() => () => dictation?.stop(), [dictation, draft]);
  if (choice === OFF || !(choice === BROWSER ? browserCanDictate : canRecord)) return null;

  function add(spoken: string): void {
    const { text } = draft.content.get();
    if (spoken.trim())
      draft.change({ text: text + (/\S/.test(text.slice(-1)) ? " " : "") + spoken.trim() });
  }

  /** After a failure the recording is kept, for as long as its notice is. */
  async function transcribe(audio: Blob): Promise<void> {
    setTranscribing(true);
    try {
      const heard = await (await media()).transcribe(choice, audio);
      if (heard.ok) return add(heard.value);
      const action = { label: "Retry", run: () => transcribe(audio) };
      showToast({ text: failureText(heard.error), error: true, action });
    } finally {
      setTranscribing(false);
    }
  }

  function start(): void {
    const started =
      choice === BROWSER ? dictateInBrowser(add) : record((audio) => attempt(transcribe(audio)));
    setDictation(started);
    attempt(started.done.finally(() => setDictation(undefined)));
  }

  function agree(): void {
    setTold(true);
    setAsking(false);
    start();
  }

  return (
    <>
      {transcribing && <Spinner label="Transcribing" />}
      {dictation ? (
        <IconButton
          variant="danger"
          icon={MicOff}
          label="End dictation"
          onClick={() => dictation.stop()}
        />
      ) : (
        <IconButton
          icon={Mic}
          label="Dictate"
          onClick={() => (choice === BROWSER && !told ? setAsking(true) : start())}
        />
      )}
      {asking && (
        <Dialog
          title="Dictation leaves this device"
          onClose={() => setAsking(false)}
          actions={
            <>
              <LinkButton href="/settings/device">Keep it on this device</LinkButton>
              <LinkButton href="/settings/media">Use a provider instead</LinkButton>
              <Button variant="primary" onClick={agree}>
                Start dictating
              </Button>
            </>
          }
        >
          <p>{BROWSER_DICTATION_NOTE}</p>
        </Dialog>
      )}
    </>
  );
}
