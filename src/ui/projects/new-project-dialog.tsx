import type { ReactNode } from "react";
import { useLocation } from "wouter";
import { projectPath } from "../../domain";
import { createProject } from "../../library";
import { NameDialog } from "../kit/dialogs/name-dialog";
import { useServices } from "../kit/services";

export function NewProjectDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { store } = useServices();
  const [, navigate] = useLocation();
  return (
    <NameDialog
      title="New project"
      action="Create"
      hint="A project groups chats, and gives them shared instructions, tools, files and a model."
      onSubmit={async (name) => navigate(projectPath((await createProject(store, name)).id))}
      onClose={onClose}
    />
  );
}
