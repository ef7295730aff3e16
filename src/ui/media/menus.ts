import { Volume2, VolumeX } from "lucide-react";
import type { Services } from "../../app";
import { textOf } from "../../domain";
import { BROWSER, OFF, speechChoice } from "../../providers";
import type { Menus } from "../feature/feature";
import { attempt } from "../kit/layout/toast";

/** One message is read at a time. */
let reading: { id: string; control: AbortController } | undefined;

const browserSpeech = globalThis.speechSynthesis as SpeechSynthesis | undefined;
// Chromium has no voices at first, and loads them once it is asked.
browserSpeech?.getVoices();

async function readAloud(
  services: Services,
  choice: string,
  id: string,
  text: string,
): Promise<void> {
  reading?.control.abort();
  const own = (reading = { id, control: new AbortController() });
  try {
    await (await import("./speech")).speak(services, choice, text, own.control.signal);
  } finally {
    if (reading === own) reading = undefined;
  }
}

export const menus: Menus = {
  actions: {
    message: [
      async ({ message: { id, parts } }, { services }) => {
        if (reading?.id === id)
          return { label: "End reading aloud", icon: VolumeX, run: () => reading?.control.abort() };
        const [text, choice] = [textOf(parts), await services.store.read.setting(speechChoice)];
        if (!text || choice === OFF || (choice === BROWSER && !browserSpeech?.getVoices().length))
          return undefined;
        return {
          label: "Read aloud",
          icon: Volume2,
          run: () => attempt(readAloud(services, choice, id, text)),
        };
      },
    ],
  },
};
