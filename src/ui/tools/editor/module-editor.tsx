import { FileCode, History, MessageSquareText, RefreshCw, Sparkles, Undo2 } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { moduleTitle, type ToolModule } from "../../../domain";
import type { CompiledModule, Problem } from "../../../tools/compiler";
import { STARTER } from "../../../tools/examples/examples";
import { dropRights } from "../../../tools/modules";
import type { ModuleDraft } from "../../../tools/modules/drafts";
import { WHITTLE_TYPES } from "../../../tools/types";
import { classes } from "../../kit/classes";
import { Button } from "../../kit/controls/button";
import { CodeEditor, type CodeEditorHandle } from "../../kit/controls/code-editor";
import { MenuButton, type MenuItem } from "../../kit/controls/menu";
import { download } from "../../kit/download";
import { useActions } from "../../kit/keyboard/actions";
import { lazy } from "../../kit/layout/lazy";
import { Notice } from "../../kit/layout/notice";
import { Page } from "../../kit/layout/page";
import { attempt, showUndo } from "../../kit/layout/toast";
import { useServices } from "../../kit/services";
import textStyles from "../../kit/text.module.css";
import { TOUCH } from "../../kit/use-media";
import { describeOrigin, hasNoUseInChat, remoteAddress } from "../module-names";
import { TestPanel } from "../test-panel/test-panel";
import { useModuleMenu } from "../use-module-menu";
import { useReveal } from "../use-reveal";
import styles from "./editor.module.css";
import { toolExtensions } from "./extensions";
import { ModulePermissions } from "./module-permissions";
import { ProblemList } from "./problem-list";
import { ToolCards } from "./tool-cards";
import { useTypes } from "./types/use-types";
import { useCompilation } from "./use-compilation";
import { useFileLink } from "./use-file-link";
import { useModuleText } from "./use-module-text";
import { useProblems } from "./use-problems";
import { useSaving } from "./use-saving";

const AssistDialog = lazy(async () => (await import("./assist-dialog")).AssistDialog);
const ModuleVersions = lazy(
  async () => (await import("../../versions/versions-dialog")).ModuleVersions,
);
const UpdateDialog = lazy(async () => (await import("../remote-tool-dialog")).RemoteToolDialog);

const TYPES_ITEM: MenuItem = {
  label: "Types for your own editor",
  icon: FileCode,
  run: () => download("whittle.d.ts", new Blob([WHITTLE_TYPES], { type: "text/typescript" })),
};

interface ModuleEditorProps {
  id: string;
  /** Unset until it is first saved. */
  module: ToolModule | undefined;
  draftId: string;
  /** The draft that was stored when the editor opened. */
  draft: ModuleDraft | undefined;
}

export function ModuleEditor({ id, module, draftId, draft }: ModuleEditorProps): ReactNode {
  const { store } = useServices();
  const text = useModuleText(id, module, draftId, draft);
  const { source } = text;
  const [typed, setTyped] = useState(false);
  const compiled = useCompilation(source, module, typed);
  const compilation = compiled?.compilation;
  const saving = useSaving(id, module, text);
  const menu = useModuleMenu();
  const refusalRef = useReveal(saving.refusal);
  const types = useTypes(source);
  const [extensions] = useState(() => toolExtensions(source, types.client));
  const editor = useRef<CodeEditorHandle>(null);
  const [dialog, setDialog] = useState<"write" | "describe" | "versions" | "update">();
  const close = (): void => setDialog(undefined);
  const goToLine = (line: number): void => editor.current?.goToLine(line);
  const [startsEmpty] = useState(!module && !draft);
  useEffect(() => {
    // On a phone the keyboard would cover what a newcomer needs to see.
    if (startsEmpty && !matchMedia(TOUCH).matches) editor.current?.goToLine(1);
  }, [startsEmpty]);

  // The panels keep the last module that compiled, so they do not vanish at each half-typed line.
  const [lastGood, setLastGood] = useState<CompiledModule>();
  if (compilation?.ok && compilation.value !== lastGood) setLastGood(compilation.value);
  const readable = compilation?.ok === false ? compilation.error.tools : [];
  const tools = readable.length > 0 ? readable : (lastGood?.tools ?? module?.tools ?? []);

  const about = (lastGood ?? module)?.about;

  const problems = useProblems(compilation, module, id);
  const [thrown, setThrown] = useState<{ source: string; problem: Problem }>();
  const marks = useMemo(() => {
    const ran = thrown && thrown.source === compiled?.source ? [thrown.problem] : [];
    return [...problems, ...types.problems, ...ran];
  }, [problems, types.problems, thrown, compiled]);

  function replaceText(next: string, what: string): void {
    text.edit(next);
    if (text.dirty) showUndo(what, () => Promise.resolve(text.edit(source)));
  }
  function adopt(next: string): Promise<boolean> {
    replaceText(next, "Your unsaved changes were replaced");
    return saving.save(next);
  }
  const save = (): void => attempt(saving.save(source));
  const link = useFileLink(id, adopt);
  const address = module && remoteAddress(module);
  const trashed = module?.trashedAt !== undefined;

  const offered: (MenuItem | false | undefined)[] = [
    module && { label: "Earlier versions", icon: History, run: () => setDialog("versions") },
    link.item,
    TYPES_ITEM,
    address && { label: "Check for an update", icon: RefreshCw, run: () => setDialog("update") },
    text.dirty && {
      label: "Discard changes",
      icon: Undo2,
      run: () => replaceText(module?.source ?? STARTER, "Changes discarded"),
    },
  ];
  const items = [...offered, ...(module && !trashed ? menu.itemsFor(module) : [])].filter(
    (item) => !!item,
  );
  const write = { label: "Write it for me", icon: Sparkles, run: () => setDialog("write") };
  const describe = {
    label: "Describe this tool",
    icon: MessageSquareText,
    run: () => setDialog("describe"),
  };
  const chat = hasNoUseInChat({ tools, about })
    ? []
    : [menu.chatItem(id, () => saving.save(source))];
  useActions([
    { label: "Save this tool", shortcut: "Mod+S", run: save },
    write,
    describe,
    ...[...chat, ...items].map((item) => ({ ...item, label: `Tool: ${item.label}` })),
  ]);

  return (
    <Page
      wide
      title={tools.length > 0 || about || module ? moduleTitle({ tools, about }) : "New tool"}
      actions={
        <>
          <span role="status" className={classes("muted", styles.status)}>
            {text.dirty || !module ? "Not saved" : "Saved"}
          </span>
          <Button variant="primary" onClick={save}>
            Save
          </Button>
          <MenuButton label="Tool actions" items={items} />
        </>
      }
    >
      <div className={styles.screen}>
        <div className={styles.columns}>
          <div className={classes("stack", styles.source)}>
            {trashed && (
              <Notice tone="warning">This tool is in the trash. Saving brings it back.</Notice>
            )}
            {text.overtaken && (
              <Notice tone="warning">
                This tool was changed elsewhere while you were editing. Saving replaces that change,
                and keeps it as an earlier version.
              </Notice>
            )}
            {link.notice}
            {saving.refusal && (
              <div ref={refusalRef}>
                <Notice tone="error">Not saved; your draft is kept. {saving.refusal.why}</Notice>
              </div>
            )}
            <CodeEditor
              ref={editor}
              label="Tool source"
              value={source}
              extensions={extensions}
              problems={marks}
              onSave={save}
              onChange={(next) =>
                // A render that lagged behind the next key would put the older text back in the editor.
                flushSync(() => {
                  setTyped(true);
                  text.edit(next);
                })
              }
            />
            <ProblemList label="Problems" problems={problems} onGo={goToLine} />
            <ProblemList label="Type errors" problems={types.problems} onGo={goToLine} />
            {types.isUnavailable && (
              <p className="muted">Types are not checked: the checker needs the network once.</p>
            )}
            <div className={classes("row", styles.actions)}>
              {[write, describe, ...chat].map(({ label, icon, run }) => (
                <Button key={label} variant="ghost" icon={icon} onClick={run}>
                  {label}
                </Button>
              ))}
              <span className="grow" />
              {module?.origin !== undefined && (
                <span className={textStyles.badge}>{describeOrigin(module)}</span>
              )}
            </div>
          </div>
          <div className={classes("stack", styles.side)}>
            <ToolCards
              tools={tools}
              stale={compiled?.source !== source}
              autoRun={saving.autoRun}
              onAutoRun={saving.setAutoRun}
            />
            {lastGood && (
              <>
                <ModulePermissions
                  module={module}
                  asks={lastGood.asks}
                  current={!!compilation?.ok && compiled?.source === module?.source}
                />
                <TestPanel
                  id={id}
                  module={module}
                  source={source}
                  compiled={lastGood}
                  onThrown={(problem) => setThrown(problem && { source, problem })}
                  onGo={goToLine}
                />
              </>
            )}
          </div>
        </div>
      </div>
      {(dialog === "write" || dialog === "describe") && (
        <AssistDialog
          kind={dialog}
          source={source}
          onClose={close}
          hasRights={!!(module?.grants ?? module?.autoRun[0])}
          onAccept={(next) =>
            attempt(
              dropRights(store, id)
                .then(() => text.edit(next))
                .then(close),
            )
          }
        />
      )}
      {dialog === "versions" && (
        <ModuleVersions
          moduleId={id}
          source={source}
          onClose={close}
          onRestore={(earlier) => {
            attempt(adopt(earlier));
            close();
          }}
        />
      )}
      {dialog === "update" && address && (
        <UpdateDialog url={address.href} replaces={module} onAdded={close} onClose={close} />
      )}
      {menu.dialog}
    </Page>
  );
}
