import { Folder, FolderPlus, Pencil, Trash2 } from "lucide-react";
import { listedByName, projectPath } from "../../domain";
import { changeProject } from "../../library";
import type { Menus } from "../feature/feature";
import { showDialog } from "../kit/keyboard/overlay";
import { lazy } from "../kit/layout/lazy";
import { attempt } from "../kit/layout/toast";
import { ServicesContext } from "../kit/services";
import { trashWithUndo } from "../kit/trash-with-undo";

const NameDialog = lazy(async () => (await import("../kit/dialogs/name-dialog")).NameDialog);
const NewProjectDialog = lazy(async () => (await import("./new-project-dialog")).NewProjectDialog);

export const menus: Menus = {
  actions: {
    project: [
      ({ project: { id, name } }, { services }) => ({
        label: "Rename project",
        icon: Pencil,
        run: () =>
          showDialog((close) => (
            <NameDialog
              title="Rename project"
              action="Rename"
              name={name}
              earlier={{ ownerId: id, field: "name" }}
              onSubmit={(next) => changeProject(services.store, id, { name: next })}
              onClose={close}
            />
          )),
      }),
      ({ project }, { services }) => ({
        label: "Delete project",
        icon: Trash2,
        danger: true,
        run: () => attempt(trashWithUndo(services.store, "projects", project.id, "Project")),
      }),
    ],
  },
  commands: ({ services }) => [
    {
      group: "Actions",
      label: "New project",
      icon: FolderPlus,
      // Over a temporary chat, a dialog would otherwise get that chat's store.
      run: () =>
        showDialog((close) => (
          <ServicesContext value={services}>
            <NewProjectDialog onClose={close} />
          </ServicesContext>
        )),
    },
  ],
  items: async ({ services, navigate }) =>
    listedByName(await services.store.read.all("projects")).map(({ id, name }) => ({
      id: `project/${id}`,
      group: "Projects",
      label: name,
      icon: Folder,
      run: () => navigate(projectPath(id)),
    })),
};
