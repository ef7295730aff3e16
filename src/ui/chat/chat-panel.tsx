import type { ReactNode } from "react";
import type { DraftSession, SendChoices } from "../../chat";
import { lazy } from "../kit/layout/lazy";
import { type Panel, useChatControls } from "../open-chat/chat-controls";
import type { ChatView } from "../open-chat/use-chat";

const ModelPicker = lazy(async () => (await import("../models/model-picker")).ModelPicker);
const UnlockDialog = lazy(async () => (await import("../models/unlock-dialog")).UnlockDialog);
const ChatToolsDialog = lazy(async () => (await import("./chat-tools-dialog")).ChatToolsDialog);
const OpeningDialog = lazy(async () => (await import("./opening-dialog")).OpeningDialog);
const FilesDialog = lazy(async () => (await import("./files-dialog")).FilesDialog);
const PromptPicker = lazy(async () => (await import("../prompts/prompt-picker")).PromptPicker);

const ShareDialog = lazy(async () => (await import("../share/share-dialog")).ShareDialog);

const SetupDialog = lazy(async () => (await import("./setup-dialog")).SetupDialog);
const ContextDialog = lazy(async () => (await import("./context-dialog")).ContextDialog);
const HelpDialog = lazy(async () => (await import("../composer/help-dialog")).HelpDialog);

const MOST_COMPARED = 4;

interface ChatPanelProps {
  panel: Panel;
  view: ChatView;
  draft: DraftSession;
  choices: SendChoices;
  onChoices: (choices: SendChoices) => void;
  onClose: () => void;
}

/** The dialog that the chat screen has open. */
export function ChatPanel({
  panel,
  view,
  draft,
  choices,
  onChoices,
  onClose,
}: ChatPanelProps): ReactNode {
  const { model, act } = useChatControls();
  const { chat, change } = view;
  const selected = model ? [model] : [];

  switch (panel.name) {
    case "model":
      return (
        <ModelPicker
          selected={selected}
          effort={{
            value: view.setup.params?.reasoningEffort,
            onChange: (reasoningEffort) =>
              change({ params: { ...view.setup.params, reasoningEffort } }),
          }}
          onClose={onClose}
          onPick={([picked]) => {
            change({ model: picked });
            onChoices({ ...choices, compare: undefined });
          }}
        />
      );
    case "compare":
      return (
        <ModelPicker
          title="Compare models"
          selected={choices.compare ?? selected}
          most={MOST_COMPARED}
          onClose={onClose}
          onPick={(compare) => onChoices({ ...choices, compare })}
        />
      );
    case "retry":
      return (
        <ModelPicker
          title="Retry with another model"
          selected={[]}
          onClose={onClose}
          onPick={([picked]) => act((turns) => turns.retry(panel.message, picked))}
        />
      );
    case "unlock":
      return (
        <UnlockDialog
          onClose={onClose}
          onUnlocked={() => {
            onClose();
            act((turns) => turns.tryAgain(panel.message, model));
          }}
        />
      );
    case "tools":
      return (
        <ChatToolsDialog
          view={view}
          onClose={onClose}
          onForce={(forceTool) => {
            onChoices({ ...choices, forceTool });
            onClose();
          }}
        />
      );
    case "prompts":
      return (
        <PromptPicker
          onClose={onClose}
          onInsert={(text) => {
            draft.change({ text: [draft.content.get().text, text].filter(Boolean).join("\n\n") });
            onClose();
          }}
        />
      );
    case "settings":
      return <SetupDialog view={view} onClose={onClose} />;
    case "opening":
      return <OpeningDialog view={view} onClose={onClose} />;
    case "files":
      return chat && <FilesDialog chat={chat} onClose={onClose} />;
    case "help":
      return <HelpDialog onClose={onClose} />;
    case "context":
      return (
        chat && (
          <ContextDialog chat={chat} windowTokens={view.info?.contextTokens} onClose={onClose} />
        )
      );

    case "share":
      return chat && <ShareDialog subject={{ table: "chats", id: chat.id }} onClose={onClose} />;

    case "find":
      return null;
  }
}
