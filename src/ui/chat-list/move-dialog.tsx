import { Folder, FolderMinus, FolderPlus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Project } from "../../domain";
import { createProject } from "../../library";
import { fold, rank } from "../../search";
import { NAME_CHARS } from "../kit/dialogs/name-dialog";
import { PickDialog, type PickItem } from "../kit/dialogs/pick-dialog";
import { attempt } from "../kit/layout/toast";
import { useProjects, useServices } from "../kit/services";

interface MoveDialogProps {
  /** Whether to offer "No project". */
  canLeave: boolean;
  onPick: (project: Project | undefined) => void;
  onClose: () => void;
}

/** Picks a project, or makes one of the name that was typed. */
export function MoveDialog({ canLeave, onPick, onClose }: MoveDialogProps): ReactNode {
  const { store } = useServices();
  const projects = useProjects();
  const [query, setQuery] = useState("");
  const name = query.trim().slice(0, NAME_CHARS);

  const choices: PickItem[] = projects.map((project) => ({
    id: project.id,
    label: project.name,
    icon: Folder,
    run: () => onPick(project),
  }));
  if (canLeave)
    choices.push({
      id: "none",
      label: "No project",
      icon: FolderMinus,
      run: () => onPick(undefined),
    });
  const picks = rank(choices, query, ({ label }) => fold(label));
  if (name && !projects.some((project) => fold(project.name) === fold(name)))
    picks.push({
      id: "new",
      label: `New project “${name}”`,
      icon: FolderPlus,
      run: () => attempt(createProject(store, name).then(onPick)),
    });

  return (
    <PickDialog
      title="Move to project"
      placeholder="Find or create a project"
      query={query}
      onQuery={setQuery}
      picks={picks}
      empty="You have no projects yet. Type a name to make one."
      onClose={onClose}
    />
  );
}
