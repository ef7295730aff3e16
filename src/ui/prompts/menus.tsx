import { BookText, Package, Plus } from "lucide-react";
import { prepareChatFrom } from "../../chat";
import { listedByName, type Prompt, variablesOf } from "../../domain";
import type { FeatureContext, Menus } from "../feature/feature";
import { showDialog } from "../kit/keyboard/overlay";
import { lazy } from "../kit/layout/lazy";
import { attempt } from "../kit/layout/toast";

const SaveToolkitDialog = lazy(
  async () => (await import("./save-toolkit-dialog")).SaveToolkitDialog,
);
const VariablesDialog = lazy(async () => (await import("./variables-dialog")).VariablesDialog);

/** Opens a new chat with the prompt, once its variables are filled in. */
function startWith(prompt: Prompt, { services, navigate }: FeatureContext): void {
  const start = (text: string): void =>
    attempt(prepareChatFrom(services.store, { ...prompt, text }).then(() => navigate("/new")));
  if (variablesOf(prompt.text).length === 0) return start(prompt.text);
  showDialog((close) => <VariablesDialog prompt={prompt} onFilled={start} onClose={close} />);
}

export const menus: Menus = {
  actions: {
    chat: [
      ({ chat }) =>
        !chat.temporary && {
          label: "Save as a toolkit",
          icon: Package,
          run: () =>
            showDialog((close) => (
              <SaveToolkitDialog setup={chat} name={chat.title} onClose={close} />
            )),
        },
    ],
  },
  commands: ({ navigate }) => [
    {
      group: "Actions",
      label: "New prompt",
      icon: Plus,
      run: () => navigate("/prompts?new=prompt"),
    },
    {
      group: "Actions",
      label: "New toolkit",
      icon: Plus,
      run: () => navigate("/prompts?new=toolkit"),
    },
    {
      group: "Go to",
      label: "Prompts and toolkits",
      icon: BookText,
      run: () => navigate("/prompts"),
    },
  ],
  items: async (context) =>
    listedByName(await context.services.store.read.all("prompts")).map((prompt) => ({
      id: `prompt/${prompt.id}`,
      group: prompt.kind === "toolkit" ? "Toolkits" : "Prompts",
      label: prompt.name,
      icon: prompt.kind === "toolkit" ? Package : BookText,
      detail: "Start a chat with it",
      run: () => startWith(prompt, context),
    })),
};
