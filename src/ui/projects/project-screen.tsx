import { FolderX, Lock, SquarePen } from "lucide-react";
import type { CSSProperties, ReactNode } from "react";
import { useLocation } from "wouter";
import { prepareNewChat } from "../../chat";
import type { Project } from "../../domain";
import { changeProject } from "../../library";
import { type Patch, projectChats, setTrashed } from "../../store";
import { ChatList } from "../chat-list/chat-list";
import { useFeatures } from "../feature/feature";
import { useActionsOn, useSubjectOnScreen } from "../feature/subject-actions";
import { Button, LinkButton } from "../kit/controls/button";
import { MenuButton } from "../kit/controls/menu";
import { useActions } from "../kit/keyboard/actions";
import { EmptyState } from "../kit/layout/notice";
import { Page, Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import { SetupRows } from "../prompts/setup-rows";
import { StoredPromptField } from "../prompts/stored-prompt-field";
import { ProjectFiles } from "./project-files";
import { ProjectFolder } from "./project-folder";
import styles from "./project-screen.module.css";

/** A longer list scrolls. The half row shows that it does. */
const SHOWN_ROWS = 8.5;

export function ProjectScreen({ id }: { id: string }): ReactNode {
  const { store } = useServices();
  const found = useLive(
    async () => ({ project: await store.read.get("projects", id) }),
    [store, id],
  );
  if (!found) return null;
  const { project } = found;
  if (project && project.trashedAt === undefined) return <OpenProject key={id} project={project} />;

  const restore = (): void => attempt(setTrashed(store, "projects", [id], false));
  return (
    <Page title={project?.name ?? "Project"}>
      <EmptyState
        icon={FolderX}
        title={project ? "This project is in the trash" : "This project is not on this device"}
        actions={
          project ? (
            <Button onClick={restore}>Restore</Button>
          ) : (
            <LinkButton href="/">Go to your chats</LinkButton>
          )
        }
      >
        {project
          ? "Its chats are kept, without its instructions, tools and files."
          : "It was deleted, or it was made in another browser."}
      </EmptyState>
    </Page>
  );
}

function OpenProject({ project }: { project: Project }): ReactNode {
  const { id } = project;
  const { store } = useServices();
  const [, navigate] = useLocation();
  const features = useFeatures();
  const chats = useLive(() => projectChats(store, id), [store, id]);
  const actions = useActionsOn("project", { project });
  useSubjectOnScreen(actions);
  const update = (patch: Patch<Project>): Promise<unknown> => changeProject(store, id, patch);

  const startChat = (): void =>
    attempt(prepareNewChat(store, { setup: { projectId: id } }).then(() => navigate("/new")));

  useActions([{ label: "Start a chat in this project", icon: SquarePen, run: startChat }]);
  if (!chats) return null;

  const rows = Math.min(SHOWN_ROWS, chats.length);
  return (
    <Page
      title={project.name}
      actions={
        <>
          {project.isPrivate && (
            <span className={styles.private}>
              <Lock aria-hidden />
              Private
            </span>
          )}
          <MenuButton label="Project options" items={actions} />
        </>
      }
    >
      <Section
        title="Chats"
        description={
          chats.length === 0 && "None yet. Start one, or move chats here from their menus."
        }
        actions={
          <Button variant="primary" icon={SquarePen} onClick={startChat}>
            Start a chat
          </Button>
        }
      >
        {rows > 0 && (
          <div className={styles.chats} style={{ "--rows": rows } as CSSProperties}>
            <ChatList label="In this project" chats={chats} flat />
          </div>
        )}
      </Section>
      <Section title="For every chat in this project">
        <StoredPromptField
          label="Instructions"
          hint="They join each chat's own system prompt. Changes are kept as you type."
          placeholder="What the project is about, and how the model should answer."
          ownerId={id}
          model={project.model}
          stored={project.instructions}
          store={(instructions) => update({ instructions })}
        />
        <SetupRows setup={project} onChange={(patch) => attempt(update(patch))} />
      </Section>
      {features.map(
        ({ ProjectSection }, index) =>
          ProjectSection && <ProjectSection key={index} project={project} />,
      )}
      <ProjectFiles project={project} />
      <ProjectFolder project={project} />
    </Page>
  );
}
