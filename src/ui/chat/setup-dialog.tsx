import { WandSparkles } from "lucide-react";
import { type ReactNode, useState } from "react";
import { describeUnknownTools } from "../../chat";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Dialog } from "../kit/dialogs/dialog";
import { lazy } from "../kit/layout/lazy";
import { showToast } from "../kit/layout/toast";
import { ParamsForm } from "../models/params-form";
import { useChatControls } from "../open-chat/chat-controls";
import type { ChatView } from "../open-chat/use-chat";
import { EarlierVersions } from "../versions/earlier-versions";

const Improve = lazy(
  async () => (await import("../prompts/improve-prompt-dialog")).ImprovePromptDialog,
);

/** A chat's system prompt and parameters. Closing it in any way keeps what was typed. */
export function SetupDialog({ view, onClose }: { view: ChatView; onClose: () => void }): ReactNode {
  const { act } = useChatControls();
  const { setup, change, project } = view;
  const [initial] = useState(setup);
  const [text, setText] = useState(initial.systemPrompt);
  const [params, setParams] = useState(initial.params);
  const [improving, setImproving] = useState(false);

  function close(): void {
    onClose();
    if (params !== initial.params) change({ params });
    if (text === initial.systemPrompt) return;
    change({ systemPrompt: text });
    act(async (turns) => {
      const { tools, unknown } = await turns.withMentioned(setup.tools, text, initial.systemPrompt);
      if (tools.length > setup.tools.length) change({ tools });
      const warning = describeUnknownTools(unknown);
      if (warning) showToast({ text: warning, error: true });
    });
  }

  return (
    <Dialog
      title="System prompt and parameters"
      onClose={close}
      actions={
        <>
          <Button
            variant="ghost"
            icon={WandSparkles}
            disabled={!text.trim()}
            onClick={() => setImproving(true)}
          >
            Improve this prompt
          </Button>
          <Button variant="primary" onClick={close}>
            Done
          </Button>
        </>
      }
    >
      <Field
        label="System prompt"
        hint={`${project ? `It follows the instructions of ${project.name}. ` : ""}Write @fn:name to bring in a tool.`}
      >
        <textarea
          data-autofocus
          dir="auto"
          rows={7}
          placeholder="How should the model behave in this chat?"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      </Field>
      {view.chat && (
        <div className="row">
          <EarlierVersions ownerIds={[view.chat.id]} current={text} onRestore={setText} />
        </div>
      )}
      <ParamsForm value={params ?? {}} onChange={setParams} />
      {improving && (
        <Improve
          text={text}
          ownerId={view.chat?.id}
          model={view.model ?? undefined}
          onClose={() => setImproving(false)}
          onAccept={(better) => {
            setText(better);
            setImproving(false);
          }}
        />
      )}
    </Dialog>
  );
}
