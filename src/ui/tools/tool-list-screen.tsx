import { Braces, FileUp, Link2, Plug, Plus, Trash2, Wrench } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { Link, useLocation } from "wouter";
import { modulePath, moduleTitle, type ToolModule } from "../../domain";
import { EXAMPLES } from "../../tools/examples/examples";
import { readModuleFile } from "../../tools/modules";
import { allDrafts, dropDraft, holdsWork, writeDraft } from "../../tools/modules/drafts";
import { classes } from "../kit/classes";
import { Button, IconButton } from "../kit/controls/button";
import { MenuButton, type MenuItem } from "../kit/controls/menu";
import { useActions } from "../kit/keyboard/actions";
import { lazy } from "../kit/layout/lazy";
import { EmptyState } from "../kit/layout/notice";
import { Page, RowList, Section } from "../kit/layout/page";
import { attempt, showToast, showUndo } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import { NARROW, useMedia } from "../kit/use-media";
import { AddFromUrlDialog } from "./add-from-url-dialog";
import { RunningOrder } from "./extras/placement";
import { describeOrigin, hasNoUseInChat, matchesQuery } from "./module-names";
import styles from "./tools.module.css";
import { useModuleMenu } from "./use-module-menu";
import { useNewTool } from "./use-new-tool";

const OpenApiDialog = lazy(async () => (await import("./openapi/openapi-dialog")).OpenApiDialog);

export function ToolListScreen(): ReactNode {
  const { store } = useServices();
  const [, navigate] = useLocation();
  const stored = useLive(
    async () => ({ modules: await store.read.all("modules"), drafts: await allDrafts(store.read) }),
    [store],
  );
  const [query, setQuery] = useState("");
  const [adding, setAdding] = useState(false);
  const [isAddingApi, setIsAddingApi] = useState(false);
  const fileInput = useRef<HTMLInputElement>(null);
  const menu = useModuleMenu();
  const newTool = useNewTool();
  const narrow = useMedia(NARROW);

  async function openFile(file: File): Promise<void> {
    const source = await readModuleFile(file);
    if (source.ok) newTool(source.value);
    else showToast({ text: `${file.name} was not opened. ${source.error}`, error: true });
  }
  const ways: MenuItem[] = [
    { label: "Add from URL", icon: Link2, run: () => setAdding(true) },
    { label: "Add from a file", icon: FileUp, run: () => fileInput.current?.click() },
    { label: "Add from OpenAPI", icon: Braces, run: () => setIsAddingApi(true) },
    { label: "Add an MCP server", icon: Plug, run: () => navigate("/settings/mcp") },
  ];
  useActions(ways);

  const modules = (stored?.modules ?? [])
    .filter(({ trashedAt }) => trashedAt === undefined)
    .sort((a, b) => moduleTitle(a).localeCompare(moduleTitle(b)));
  const found = modules.filter(({ source, tools }) =>
    matchesQuery(query, source, ...tools.map(({ name }) => name)),
  );
  const unsaved = [...(stored?.drafts ?? [])].filter(
    ([id, { text }]) => holdsWork(text) && !stored?.modules.some((module) => module.id === id),
  );

  return (
    <Page
      title="Tools"
      actions={
        <>
          {!narrow && (
            <Button variant="ghost" onClick={() => setAdding(true)}>
              Add from URL
            </Button>
          )}
          <Button variant="primary" icon={Plus} onClick={() => newTool()}>
            New tool
          </Button>
          <MenuButton label="More ways to add tools" items={narrow ? ways : ways.slice(1)} />
        </>
      }
    >
      {stored && modules.length === 0 && (
        <EmptyState icon={Wrench} title="A tool is a function that a model can call">
          Write one in TypeScript or JavaScript, or start from an example. It runs in a sandbox in
          this browser.
        </EmptyState>
      )}
      {modules.length > 0 && (
        <div className="stack">
          <input
            type="search"
            aria-label="Search tools"
            placeholder="Search names, descriptions and code"
            value={query}
            onChange={(event) => setQuery(event.target.value)}
          />
          {found.length === 0 ? (
            <p role="status" className="muted">
              No tool matches. Try other words.
            </p>
          ) : (
            <RowList label="Your tools">
              {found.map((module) => (
                <ModuleRow
                  key={module.id}
                  module={module}
                  edited={!!stored?.drafts.has(module.id)}
                  items={[
                    ...(hasNoUseInChat(module) ? [] : [menu.chatItem(module.id)]),
                    ...menu.itemsFor(module),
                  ]}
                />
              ))}
            </RowList>
          )}
        </div>
      )}
      <RunningOrder modules={modules} />
      {unsaved.length > 0 && (
        <Section
          title="Drafts"
          description="These have not been saved, so no chat can use them yet."
        >
          <RowList label="Drafts">
            {unsaved.map(([id, { text }]) => (
              <DraftRow key={id} id={id} text={text} />
            ))}
          </RowList>
        </Section>
      )}
      {stored && (
        <Section
          title="Examples"
          description="Each opens in the editor, for you to change and save."
        >
          <div className={styles.examples}>
            {EXAMPLES.map(({ title, shows, source }) => (
              <button key={title} type="button" onClick={() => newTool(source)}>
                <strong>{title}</strong>
                <span className="muted">{shows}</span>
              </button>
            ))}
          </div>
        </Section>
      )}
      <input
        ref={fileInput}
        hidden
        type="file"
        aria-label="Tool file"
        accept=".ts,.mts,.js,.mjs,.txt"
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) attempt(openFile(file));
          target.value = "";
        }}
      />
      {adding && <AddFromUrlDialog onClose={() => setAdding(false)} />}
      {isAddingApi && <OpenApiDialog onClose={() => setIsAddingApi(false)} />}
      {menu.dialog}
    </Page>
  );
}

function ModuleRow({
  module,
  edited,
  items,
}: {
  module: ToolModule;
  edited: boolean;
  items: MenuItem[];
}): ReactNode {
  const title = moduleTitle(module);
  const described = module.about?.description ? module.about : (module.tools[0] ?? module.about);
  const badges = [
    describeOrigin(module),
    module.autoRun.length > 0 && "Runs automatically",
    module.about && !module.grants?.hooks && !module.grants?.actions && "Not allowed yet",
    module.placement?.isOff && "Switched off",
    edited && "Unsaved changes",
  ];
  return (
    <li>
      <Link href={modulePath(module.id)} className={styles.rowLink}>
        <span className="row">
          <span className={classes(textStyles.name, styles.rowName)}>{title}</span>
          {badges.map(
            (badge) =>
              badge && (
                <span key={badge} className={textStyles.badge}>
                  {badge}
                </span>
              ),
          )}
        </span>
        <span className="muted truncate">
          {described
            ? described.description || "No description"
            : "Not ready to use. Open it to see why."}
        </span>
      </Link>
      <MenuButton label={`Actions for ${title}`} items={items} />
    </li>
  );
}

function DraftRow({ id, text }: { id: string; text: string }): ReactNode {
  const { store } = useServices();
  const name = /\bfunction\s+(\w+)/.exec(text)?.[1] ?? "Untitled tool";
  async function discard(): Promise<void> {
    await dropDraft(store, id, text);
    showUndo(`Discarded the draft of ${name}`, () => writeDraft(store, id, text));
  }
  return (
    <li>
      <Link href={modulePath(id)} className={styles.rowLink}>
        <span className={classes(textStyles.name, styles.rowName)}>{name}</span>
      </Link>
      <IconButton
        icon={Trash2}
        label={`Discard the draft of ${name}`}
        onClick={() => attempt(discard())}
      />
    </li>
  );
}
