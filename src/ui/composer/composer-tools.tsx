import {
  BookText,
  ChevronDown,
  CircleHelp,
  Columns2,
  Globe,
  ImageIcon,
  ListCollapse,
  type LucideIcon,
  MessageSquarePlus,
  Paperclip,
  Plus,
  Scissors,
  SquarePen,
  Wrench,
} from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { type CommandName, COMMANDS } from "../../chat";
import { keepsToItself, MEMORY_TOOLS, splitModelRef } from "../../domain";
import { imageModel, modelList } from "../../providers";
import { Button } from "../kit/controls/button";
import { MenuButton } from "../kit/controls/menu";
import { useActions } from "../kit/keyboard/actions";
import { lazy } from "../kit/layout/lazy";
import { useLive, useServices, useSetting } from "../kit/services";
import { useChatControls } from "../open-chat/chat-controls";
import { focusComposer } from "../open-chat/focus";
import type { ChatView } from "../open-chat/use-chat";
import styles from "./composer.module.css";

/** Its look stands in while it loads, so that nothing beside it moves. */
const WebSwitch = lazy(
  async () => (await import("./web-switch")).WebSwitch,
  () => (
    <Button inert aria-hidden variant="ghost" icon={Globe} className={styles.choice}>
      <span className={styles.wideOnly}>Web</span>
    </Button>
  ),
);

const ICONS: Record<CommandName, LucideIcon> = {
  new: SquarePen,
  clear: Scissors,
  summary: ListCollapse,
  image: ImageIcon,
  import: Globe,
  help: CircleHelp,
};

interface ComposerToolsProps {
  view: ChatView;
  /** Whether there is a draft to add. */
  canAdd: boolean;
  onAttach: () => void;
  /** False if no MCP server has resources. */
  onResource: (() => void) | false;
  onAdd: () => void;
  onCommand: (name: CommandName) => void;
}

/** The left of the composer's bar: the menu, the tools and the model. */
export function ComposerTools({
  view,
  canAdd,
  onAttach,
  onResource,
  onAdd,
  onCommand,
}: ComposerToolsProps): ReactNode {
  const services = useServices();
  const { open } = useChatControls();
  const { setup, project, model, info } = view;
  const drawer = useLive(() => imageModel(services), [services]);

  const attach = { label: "Attach files", icon: Paperclip, run: onAttach };
  const resource = onResource && {
    label: "Attach from an MCP server",
    icon: Paperclip,
    run: onResource,
  };
  const prompts = {
    label: "Insert a saved prompt",
    icon: BookText,
    run: () => open({ name: "prompts" }),
  };
  const add = canAdd && {
    label: "Add without asking the model",
    icon: MessageSquarePlus,
    run: onAdd,
  };
  const commands = COMMANDS.filter(({ name }) => name !== "image" || drawer).map(
    ({ name, label, argument }) => ({
      label,
      icon: ICONS[name],
      hint: `/${name}`,
      run() {
        onCommand(name);
        if (argument) setTimeout(focusComposer);
      },
    }),
  );
  useActions([
    attach,
    resource,
    prompts,
    add,
    ...commands.filter(({ hint }) => hint !== "/new"),
    {
      label: "Go to the composer",
      shortcut: "Shift+Escape",
      run: () => void setTimeout(focusComposer),
    },
  ]);

  const compare = { label: "Compare models", icon: Columns2, run: () => open({ name: "compare" }) };
  const toolCount = new Set(
    [
      ...setup.tools,
      ...((info?.tools !== false && setup.standard?.tools) || []),
      ...(project?.tools ?? []),
    ].filter((ref) => !(keepsToItself(setup) && MEMORY_TOOLS.includes(ref))),
  ).size;
  const { providerId, modelId } = splitModelRef(model ?? "");
  const [listed] = useSetting(useMemo(() => modelList(providerId), [providerId]));
  const listedName = listed.models.find(({ id }) => id === modelId)?.name;
  const modelName = info?.name ?? listedName ?? (modelId || "Choose a model");
  return (
    <>
      <MenuButton
        label="Add and commands"
        icon={Plus}
        items={[attach, resource, prompts, compare, add, "separator", ...commands]}
      />
      <Button
        variant="ghost"
        icon={Wrench}
        className={styles.choice}
        aria-label={toolCount ? `Tools: ${toolCount}` : "Tools"}
        onClick={() => open({ name: "tools" })}
      >
        <span className={styles.wideOnly}>Tools</span>
        {toolCount > 0 && <span className={styles.count}>{toolCount}</span>}
      </Button>
      <WebSwitch info={info} />
      <span className={styles.model}>
        {model !== null && (
          <Button
            variant="ghost"
            className={styles.choice}
            aria-label={model ? `Model: ${modelName}` : undefined}
            onClick={() => open({ name: "model" })}
          >
            <span className="truncate">{modelName}</span>
            <ChevronDown aria-hidden />
          </Button>
        )}
      </span>
    </>
  );
}
