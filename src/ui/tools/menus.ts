import { Pencil, Plus, Wrench } from "lucide-react";
import type { ActionTarget } from "../../chat/hooks";
import {
  BUILTIN_OWNER,
  type ChatSetup,
  includesTool,
  modulePath,
  splitToolRef,
  withoutTool,
} from "../../domain";
import { NEW_MODULE, startDraft } from "../../tools/modules/drafts";
import type { FeatureContext, Menus } from "../feature/feature";
import type { MenuItem } from "../kit/controls/menu";
import type { PickItem } from "../kit/dialogs/pick-dialog";
import { attempt } from "../kit/layout/toast";
import { changeOrStartChat, openChat } from "../open-chat/open-chat";

const actionItems = async (target: ActionTarget, context: FeatureContext): Promise<MenuItem[]> =>
  (await import("./extras/action-items")).actionItems(target, context);

/** The palette has no message of its own, so it offers these on the last one of the chat on screen. */
async function onLastMessage(context: FeatureContext): Promise<PickItem[]> {
  const { read } = context.services.store;
  const chat = await read.get("chats", openChat.get()?.id ?? "");
  const message = await read.get("messages", chat?.leafId ?? "");
  if (!message || message.trashedAt !== undefined) return [];
  return (await actionItems({ on: "message", message }, context)).map((item, index) => ({
    ...item,
    id: `action/${index}`,
    group: "Actions",
    detail: "On the last message",
  }));
}

export const menus: Menus = {
  actions: {
    message: [({ message }, context) => actionItems({ on: "message", message }, context)],
    chat: [({ chat }, context) => actionItems({ on: "chat", chat }, context)],
    document: [(subject, context) => actionItems({ on: "document", ...subject }, context)],
    project: [({ project }, context) => actionItems({ on: "project", project }, context)],
  },

  commands: ({ services, navigate }) => [
    {
      group: "Actions",
      label: "New tool",
      icon: Plus,
      run: () => attempt(startDraft(services.store).then(() => navigate(modulePath(NEW_MODULE)))),
    },
    { group: "Go to", label: "Tools", icon: Wrench, run: () => navigate("/f") },
  ],

  async items(context) {
    const { services, navigate } = context;
    const tools = await (await services.toolbox()).list();
    const setup = openChat.get()?.setup;
    const refs = setup?.tools ?? [];
    const all = tools.map(({ ref }) => ref);
    const standard = setup?.standard;
    const change = (patch: Partial<ChatSetup>, done: string): void =>
      changeOrStartChat(services.store, navigate, patch, done);
    const without = (ref: string): Partial<ChatSetup> => ({
      tools: withoutTool(refs, ref, all),
      ...(standard?.tools.includes(ref) && {
        standard: { ...standard, tools: withoutTool(standard.tools, ref, all) },
      }),
    });

    const forTools = tools.flatMap(({ ref, name }) => {
      const on = includesTool([...refs, ...(standard?.tools ?? [])], ref);
      const use = {
        id: `tool/${ref}`,
        group: "Tools",
        label: name,
        icon: Wrench,
        detail: setup
          ? on
            ? "Remove from this chat"
            : "Add to this chat"
          : "Start a chat with it",
        run: () =>
          on
            ? change(without(ref), `${name} removed from this chat`)
            : change({ tools: [...refs, ref] }, `${name} added to this chat`),
      };
      const { owner } = splitToolRef(ref);
      if (owner === BUILTIN_OWNER || owner.startsWith("mcp:")) return [use];
      const run = (): void => navigate(modulePath(owner));
      return [use, { id: `edit/${ref}`, group: "Tools", label: `Edit ${name}`, icon: Pencil, run }];
    });
    return [...(await onLastMessage(context)), ...forTools];
  },
};
