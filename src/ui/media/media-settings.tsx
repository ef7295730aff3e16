import type { ReactNode } from "react";
import {
  BROWSER,
  dictationChoice,
  imageChoice,
  imageModel,
  OFF,
  speechChoice,
  speechVoice,
} from "../../providers";
import { Section } from "../kit/layout/page";
import { useLive, useServices, useSetting } from "../kit/services";
import { NameField, ServiceChoice } from "../models/service-choice";
import { BROWSER_DICTATION_NOTE, browserCanDictate } from "./dictation";

export function MediaSettings(): ReactNode {
  const services = useServices();
  const [dictation, setDictation] = useSetting(dictationChoice);
  const [speech, setSpeech] = useSetting(speechChoice);
  const [voice, setVoice] = useSetting(speechVoice);
  const [, setImage] = useSetting(imageChoice);
  const image = useLive(() => imageModel(services), [services]);

  return (
    <>
      <Section
        title="Dictation"
        description="The microphone in the composer turns speech into a draft, which you can edit before you send it."
      >
        <ServiceChoice
          purpose="dictation"
          value={dictation}
          onChange={setDictation}
          browserNote={
            browserCanDictate
              ? BROWSER_DICTATION_NOTE
              : "This browser has no speech recognition, so the microphone is hidden."
          }
        />
      </Section>
      <Section title="Read aloud" description="It is in each message’s menu, and passes over code.">
        <ServiceChoice
          purpose="speech"
          value={speech}
          onChange={setSpeech}
          browserNote="Uses the system’s voices, and is hidden if there are none. A browser’s online voices send the text to its maker."
        />
        {speech !== BROWSER && speech !== OFF && (
          <NameField label="Voice" value={voice} onChange={setVoice} />
        )}
      </Section>
      <Section
        title="Images"
        description="/image and a description asks this model. Chat models that draw, such as Gemini’s, need nothing here."
      >
        <ServiceChoice purpose="image" value={image ?? OFF} onChange={setImage} />
      </Section>
    </>
  );
}
