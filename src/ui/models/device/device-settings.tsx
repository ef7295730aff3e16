import type { ReactNode } from "react";
import { Section } from "../../kit/layout/page";
import { ChatModels, WHAT_TO_EXPECT } from "./chat-models";
import { ModelList } from "./model-list";
import { useDevice } from "./use-device";

export function DeviceSettings(): ReactNode {
  const view = useDevice();
  if (!view) return null;
  return (
    <>
      <Section title="Chat" description={WHAT_TO_EXPECT}>
        <ChatModels view={view} />
      </Section>
      <Section
        title="Speech to text"
        description="For dictation and for recordings that you attach, so that your voice stays here."
      >
        <ModelList view={view} use="dictation" label="Speech models" />
      </Section>
      <Section
        title="Search by meaning"
        description="Finds passages of your files and chats that say the same in other words."
      >
        <ModelList view={view} use="embedding" label="Embedding models" />
      </Section>
    </>
  );
}
