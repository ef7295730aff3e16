import { Crosshair, Plus, Zap } from "lucide-react";
import { type ReactNode, useState } from "react";
import { hintsOf, includesTool, type ToolRef, withoutTool } from "../../domain";
import { isVisibleTo, type ToolInfo } from "../../tools";
import { classes } from "../kit/classes";
import { Button, IconButton } from "../kit/controls/button";
import { Dialog } from "../kit/dialogs/dialog";
import { isSubmitKey } from "../kit/keyboard/keys";
import { Spinner } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useLive, useLoaded, useServices } from "../kit/services";

import { useFollowing } from "../kit/use-following";
import { TOUCH, useMedia } from "../kit/use-media";
import { matchesQuery } from "./module-names";
import styles from "./picker/picker.module.css";
import { Tick, TickGroup } from "./picker/tick-group";
import { groupsOf, withTicks } from "./picker/tool-groups";
import { useNewTool } from "./use-new-tool";

/** A server or module with more tools than this starts folded. */
const UNFOLDED_TOOLS = 25;

interface ToolPickerProps {
  selected: readonly ToolRef[];
  onChange: (selected: ToolRef[]) => void;
  onForce?: (tool: ToolRef) => void;
  onClose: () => void;
  title?: string;
  /** The chat is from before the consoles ran by themselves. */
  asksAsBefore?: boolean;
  /** Shown above the list. */
  children?: ReactNode;
}

/** A dialog that chooses the tools of a project, a toolkit or the standard set. */
export function ToolPicker({ selected, onChange, ...rest }: ToolPickerProps): ReactNode {
  // A stored choice comes back only after its write, and the next click may be sooner.
  const [chosen, setChosen] = useState(selected);
  function change(next: ToolRef[]): void {
    setChosen(next);
    onChange(next);
  }
  return <ToolDialog {...rest} selected={chosen} onChange={change} />;
}

/** `onForce` offers to make the next message call a tool. */
export function ToolDialog(props: ToolPickerProps): ReactNode {
  const { selected: chosen, onChange, onForce, onClose, title = "Tools", children } = props;
  const services = useServices();
  const newTool = useNewTool();
  const touch = useMedia(TOUCH);
  const toolbox = useLoaded(() => services.toolbox(), [services]);
  const tools = useLive(async () => toolbox?.list(), [toolbox]);
  const [query, setQuery] = useState("");

  function choose({ ref }: ToolInfo, on: boolean): void {
    if (on === includesTool(chosen, ref)) return;
    const all = (tools ?? []).map((tool) => tool.ref);
    onChange(on ? [...chosen, ref] : withoutTool(chosen, ref, all));
  }

  const groups = groupsOf(tools ?? []).map((group) => ({
    ...group,
    found: group.tools.filter((tool) =>
      matchesQuery(query, tool.name, tool.title ?? "", tool.description, tool.group),
    ),
  }));
  const found = groups.flatMap((group) => group.found);

  function write(): void {
    onClose();
    newTool();
  }

  return (
    <Dialog
      title={title}
      onClose={onClose}
      actions={
        <>
          <Button variant="ghost" icon={Plus} onClick={write}>
            New tool
          </Button>
          <span className="grow" />
          <Button variant="primary" onClick={onClose}>
            Done
          </Button>
        </>
      }
    >
      {children}
      <input
        type="search"
        // On a phone the keyboard would cover the list.
        data-autofocus={touch ? undefined : true}
        aria-label="Search tools"
        placeholder="Search tools"
        value={query}
        onChange={(event) => setQuery(event.target.value)}
        onKeyDown={(event) => {
          const [first] = found;
          if (isSubmitKey(event) && query && first) choose(first, !includesTool(chosen, first.ref));
        }}
      />
      <div className={styles.groups}>
        {!tools && <Spinner />}
        {tools && found.length === 0 && (
          <p role="status" className="muted">
            No tool matches. Try other words, or write a new one.
          </p>
        )}
        {groups.map(
          (group) =>
            group.found.length > 0 && (
              <TickGroup
                key={group.key}
                title={group.title}
                count={group.found.length}
                ticked={group.found.filter(({ ref }) => includesTool(chosen, ref)).length}
                startsFolded={!!group.owner && !query.trim() && group.tools.length > UNFOLDED_TOOLS}
                onTickAll={(on) => onChange(withTicks(chosen, group, group.found, on))}
              >
                {() =>
                  group.found.map((tool) => (
                    <ToolRow
                      key={tool.ref}
                      tool={tool}
                      asksAsBefore={props.asksAsBefore}
                      chosen={includesTool(chosen, tool.ref)}
                      onChoose={(on) => choose(tool, on)}
                      onAutoRun={(on) => toolbox && attempt(toolbox.setAutoRun(tool.ref, on))}
                      onForce={
                        onForce &&
                        (() => {
                          choose(tool, true);
                          onForce(tool.ref);
                          onClose();
                        })
                      }
                    />
                  ))
                }
              </TickGroup>
            ),
        )}
      </div>
      <p aria-hidden className={classes("row", "muted", styles.legend)}>
        {onForce && (
          <span>
            <Crosshair /> Call in the next message
          </span>
        )}
        <span>
          <Zap /> Run automatically
        </span>
      </p>
    </Dialog>
  );
}

interface ToolRowProps {
  tool: ToolInfo;
  chosen: boolean;
  asksAsBefore?: boolean;
  onChoose: (on: boolean) => void;
  onAutoRun: (on: boolean) => void;
  onForce?: () => void;
}

function ToolRow({
  tool,
  chosen,
  onChoose,
  onAutoRun,
  onForce,
  asksAsBefore,
}: ToolRowProps): ReactNode {
  const [autoRun, setAutoRun] = useFollowing(tool.autoRun && !(asksAsBefore && tool.isNewDefault));
  return (
    <div role="group" aria-label={tool.name} className={styles.tool}>
      <Tick
        name={tool.name}
        description={
          !isVisibleTo("model", tool)
            ? "Only its server’s app calls it."
            : tool.isUnavailable
              ? "It cannot work here at present, and is not sent."
              : [tool.title, tool.description].filter(Boolean).join(": ") || "No description"
        }
        badges={hintsOf(tool)}
        checked={chosen}
        onChange={onChoose}
      />
      {onForce && (
        <IconButton icon={Crosshair} label="Make the next message call this" onClick={onForce} />
      )}
      <IconButton
        icon={Zap}
        role="switch"
        label="Run automatically"
        aria-checked={autoRun}
        onClick={() => {
          setAutoRun(!autoRun);
          onAutoRun(!autoRun);
        }}
      />
    </div>
  );
}
