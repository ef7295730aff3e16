import { Crosshair, Plus, Zap } from "lucide-react";
import { type ReactNode, useId, useState } from "react";
import { includesTool, type ToolRef, withoutTool } from "../../domain";
import type { ToolInfo } from "../../tools";
import { classes } from "../kit/classes";
import { Button, IconButton } from "../kit/controls/button";
import { Dialog } from "../kit/dialogs/dialog";
import { isSubmitKey } from "../kit/keyboard/keys";
import { Spinner } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useLive, useLoaded, useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import { useFollowing } from "../kit/use-following";
import { TOUCH, useMedia } from "../kit/use-media";
import { matchesQuery } from "./module-names";
import styles from "./tool-picker.module.css";
import { useNewTool } from "./use-new-tool";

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

  const found =
    tools?.filter((tool) => matchesQuery(query, tool.name, tool.description, tool.group)) ?? [];
  const groups = [...new Set(found.map(({ group }) => group))];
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
        {groups.map((group) => (
          <div key={group}>
            <h3 className="truncate">{group}</h3>
            {found
              .filter((tool) => tool.group === group)
              .map((tool) => (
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
              ))}
          </div>
        ))}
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
  const id = useId();
  const [autoRun, setAutoRun] = useFollowing(tool.autoRun && !(asksAsBefore && tool.isNewDefault));
  return (
    <div role="group" aria-label={tool.name} className={styles.tool}>
      <label title={tool.description}>
        <input
          type="checkbox"
          aria-label={tool.name}
          aria-describedby={id}
          checked={chosen}
          onChange={(event) => onChoose(event.target.checked)}
        />
        <span className={classes(textStyles.name, "truncate")}>{tool.name}</span>
        <span id={id} className="muted truncate">
          {tool.isUnavailable
            ? "It cannot work here at present, and is not sent."
            : tool.description || "No description"}
        </span>
      </label>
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
