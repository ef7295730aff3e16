import type { ReactNode } from "react";
import { offerTool } from "../../chat/agents";
import type { ToolRef } from "../../domain";
import type { ToolInfo } from "../../tools";
import { classes } from "../kit/classes";
import { Spinner } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useLive, useLoaded, useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import { useFollowing } from "../kit/use-following";
import styles from "./agents.module.css";

/** Every tool by its group, each with a tick. */
export function OfferedTools({ ticked }: { ticked: readonly ToolRef[] }): ReactNode {
  const services = useServices();
  const toolbox = useLoaded(() => services.toolbox(), [services]);
  const all = useLive(async () => toolbox?.list(), [toolbox]);
  if (!all) return <Spinner />;
  const tools = all.filter(({ ref, isUnavailable }) => !isUnavailable || ticked.includes(ref));
  return [...new Set(tools.map(({ group }) => group))].map((group) => (
    <fieldset key={group} className={styles.group}>
      <legend>{group}</legend>
      {tools
        .filter((tool) => tool.group === group)
        .map((tool) => (
          <Tick key={tool.ref} tool={tool} checked={ticked.includes(tool.ref)} />
        ))}
    </fieldset>
  ));
}

function Tick({ tool, checked }: { tool: ToolInfo; checked: boolean }): ReactNode {
  const { store } = useServices();
  const [shown, setShown] = useFollowing(checked);
  return (
    <label className={styles.tool}>
      <input
        type="checkbox"
        aria-label={tool.name}
        checked={shown}
        onChange={({ target }) => {
          setShown(target.checked);
          attempt(offerTool(store, tool.ref, target.checked));
        }}
      />
      <span className={styles.about}>
        <span className={textStyles.name}>{tool.name}</span>
        <span className={classes("muted", "truncate")}>{tool.description}</span>
      </span>
      {tool.autoRun && <span className={textStyles.badge}>Automatic</span>}
    </label>
  );
}
