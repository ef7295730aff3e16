import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import { moduleTitle, type ToolModule } from "../../../domain";
import { extendingModules, place, reorder } from "../../../tools/modules";
import { classes } from "../../kit/classes";
import { IconButton } from "../../kit/controls/button";
import { Switch } from "../../kit/controls/field";
import { RowList, Section } from "../../kit/layout/page";
import { attempt } from "../../kit/layout/toast";
import { useProjects, useServices } from "../../kit/services";
import styles from "./extras.module.css";

/** Switches a module's hooks and actions on or off, and chooses where they run. */
function Placement({ module, label }: { module: ToolModule; label: string }): ReactNode {
  const { store } = useServices();
  const projects = useProjects();
  const { id, placement: { isOff, projectId = "" } = {} } = module;
  return (
    <>
      <div className={styles.name}>
        <Switch
          label={label}
          checked={!isOff}
          onChange={(on) => attempt(place(store, id, { isOff: !on || undefined }))}
        />
      </div>
      <select
        aria-label={`Where ${moduleTitle(module)} runs`}
        className={styles.where}
        value={projectId}
        onChange={({ target }) =>
          attempt(place(store, id, { projectId: target.value || undefined }))
        }
      >
        <option value="">Everywhere</option>
        {projects.map((project) => (
          <option key={project.id} value={project.id}>
            Only in {project.name}
          </option>
        ))}
        {projectId && !projects.some((project) => project.id === projectId) && (
          <option value={projectId}>In a deleted project</option>
        )}
      </select>
    </>
  );
}

/** In the editor. Nothing until the module is allowed a hook or an action. */
export function ModulePlacement({ module }: { module: ToolModule }): ReactNode {
  if (extendingModules([module]).length === 0) return null;
  return (
    <div className={classes("row", styles.placement)}>
      <Placement module={module} label="Hooks and actions" />
    </div>
  );
}

/** In the list of tools: the modules that extend the app, in their order. */
export function RunningOrder({ modules }: { modules: readonly ToolModule[] }): ReactNode {
  const { store } = useServices();
  const ordered = extendingModules(modules);
  if (ordered.length === 0) return null;
  return (
    <Section
      title="Hooks and actions"
      description="Hooks run in this order, each on what the one above it left."
    >
      <RowList label="Hooks and actions">
        {ordered.map((module, index) => {
          const title = moduleTitle(module);
          const move = (step: -1 | 1, icon: typeof ArrowUp, when: string): ReactNode => (
            <IconButton
              icon={icon}
              label={`Run ${title} ${when}`}
              disabled={!ordered[index + step]}
              onClick={() => attempt(reorder(store, module.id, step))}
            />
          );
          return (
            <li key={module.id} className={styles.row}>
              <Placement module={module} label={title} />
              {ordered.length > 1 && (
                <div className="row">
                  {move(-1, ArrowUp, "earlier")}
                  {move(1, ArrowDown, "later")}
                </div>
              )}
            </li>
          );
        })}
      </RowList>
    </Section>
  );
}
