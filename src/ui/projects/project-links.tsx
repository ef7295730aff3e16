import { Folder, Plus } from "lucide-react";
import { type DragEvent, type ReactNode, useState } from "react";
import { type Project, projectPath } from "../../domain";
import { parseJson } from "../../lib";
import { DRAGGED_CHATS } from "../chat-list/chat-row";
import { fileWithUndo } from "../chat-list/file-with-undo";
import { IconButton } from "../kit/controls/button";
import { lazy } from "../kit/layout/lazy";
import { SidebarLink } from "../kit/layout/sidebar-link";
import { attempt } from "../kit/layout/toast";
import { useProjects, useServices } from "../kit/services";
import styles from "./project-links.module.css";

const NewProjectDialog = lazy(async () => (await import("./new-project-dialog")).NewProjectDialog);

/** A link to each project. Chats can be dropped on them. */
export function ProjectLinks(): ReactNode {
  const projects = useProjects();
  const { store } = useServices();
  const [creating, setCreating] = useState(false);
  const [dropTarget, setDropTarget] = useState<string>();

  async function drop(event: DragEvent, project: Project): Promise<void> {
    event.preventDefault();
    setDropTarget(undefined);
    const ids = parseJson(event.dataTransfer.getData(DRAGGED_CHATS));
    if (!Array.isArray(ids)) return;
    const chats = (await store.read.getMany("chats", ids.map(String))).filter((chat) => !!chat);
    if (chats.length > 0)
      await fileWithUndo(store, chats, ["projectId", project.id], `moved to ${project.name}`);
  }

  return (
    <div className={styles.projects}>
      <div className={styles.heading}>
        <h2>Projects</h2>
        <IconButton icon={Plus} label="New project" onClick={() => setCreating(true)} />
      </div>
      <nav aria-label="Projects" hidden={projects.length === 0}>
        {projects.map((project) => (
          <SidebarLink
            key={project.id}
            href={projectPath(project.id)}
            icon={Folder}
            data-drop={dropTarget === project.id || undefined}
            onDragOver={(event) => {
              if (!event.dataTransfer.types.includes(DRAGGED_CHATS)) return;
              event.preventDefault();
              setDropTarget(project.id);
            }}
            onDragLeave={() => setDropTarget(undefined)}
            onDrop={(event) => attempt(drop(event, project))}
          >
            {project.name}
          </SidebarLink>
        ))}
      </nav>
      {creating && <NewProjectDialog onClose={() => setCreating(false)} />}
    </div>
  );
}
