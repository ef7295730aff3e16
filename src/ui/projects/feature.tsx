import { Folder } from "lucide-react";
import { projectPath } from "../../domain";
import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
import { ProjectLinks } from "./project-links";

const ProjectScreen = lazy(async () => (await import("./project-screen")).ProjectScreen);

export const projectsFeature = {
  screens: { project: ({ id = "" }) => <ProjectScreen id={id} /> },
  sidebar: { Section: ProjectLinks },
  records: { projects: { icon: Folder, path: projectPath, foundAs: "Project file" } },
  questions: {
    "linked-folder": lazy(async () => (await import("./folder-question")).FolderQuestion),
  },
  menus: () => import("./menus"),
} satisfies Feature;
