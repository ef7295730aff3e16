import type { ReactNode } from "react";
import { Section } from "../kit/layout/page";
import { PasteLink } from "../share/paste-link";
import { BackupSection } from "./backup-section";
import { FolderSection } from "./folder-section";
import { ImportSection } from "./import-section";
import { StorageSection } from "./storage-section";

export function DataSettings(): ReactNode {
  return (
    <>
      <ImportSection />
      <BackupSection />
      <FolderSection />
      <Section
        title="Open a share link"
        description="On an iPhone or iPad, links open in Safari, which does not see the installed app's chats. Paste one here instead."
      >
        <PasteLink />
      </Section>
      <StorageSection />
    </>
  );
}
