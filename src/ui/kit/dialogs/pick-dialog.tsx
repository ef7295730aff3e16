import { type LucideIcon, Search, X } from "lucide-react";
import {
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useId,
  useRef,
  useState,
} from "react";
import { flushSync } from "react-dom";
import { VList, type VListHandle } from "virtua";
import { classes } from "../classes";
import { IconButton } from "../controls/button";
import { isComposing, isSubmitKey } from "../keyboard/keys";
import { Spinner } from "../layout/notice";
import { Dialog } from "./dialog";
import styles from "./pick-dialog.module.css";

/** Of a longer list, only the rows in view are drawn. */
const MOST_DRAWN = 30;
const KEY_STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 7, PageUp: -7 };

export interface PickItem {
  id: string;
  label: string;
  icon?: LucideIcon;
  /** A heading over this item and those after it that share it. */
  group?: string;
  /** Quieter words after the label. */
  detail?: ReactNode;
  /** Further words that it is found by. */
  keywords?: string;
  /** At the end of the row, for the eye alone. */
  hint?: ReactNode;
  /** Leaves the dialog open, for an item that leads to a further step. */
  stays?: boolean;
  run: () => void;
}

interface PickDialogProps<T> {
  title: string;
  placeholder: string;
  query: string;
  onQuery: (query: string) => void;
  /** Undefined while they load. An Enter that comes meanwhile waits for them. */
  picks: readonly T[] | undefined;
  /** Starts with such an Enter waiting. */
  entered?: boolean;
  /** The id of the item that is active until the user moves or types. */
  startAt?: string;
  /** The ids of the items that are chosen so far, where several can be. */
  chosen?: readonly string[];
  /** What is under way that may bring further picks. */
  busy?: string;
  empty?: ReactNode;
  /** Draws a row, in place of its icon, label, detail and hint. */
  row?: (item: T, active: boolean) => ReactNode;
  /** The buttons at the foot. */
  actions?: (active: T | undefined) => ReactNode;
  onClose: () => void;
}

/** A dialog with a field that narrows a list, from which items are picked. */
export function PickDialog<T extends PickItem>(props: PickDialogProps<T>): ReactNode {
  const { title, query, picks, chosen, row = plainRow, onClose } = props;
  const listId = useId();
  const [moved, setMoved] = useState({ query: "", id: props.startAt, pointed: false });
  const items = picks ?? [];
  const active = Math.max(
    0,
    items.findIndex(({ id }) => moved.query === query && id === moved.id),
  );
  const optionId = (index: number): string => `${listId}-${index}`;
  const activeId = items.length > 0 ? optionId(active) : undefined;

  const longList = useRef<VListHandle>(null);
  useEffect(() => {
    if (!activeId || (moved.pointed && moved.query === query)) return;
    if (longList.current) longList.current.scrollToIndex(active, { align: "nearest" });
    else document.getElementById(activeId)?.scrollIntoView({ block: "nearest" });
  }, [active, activeId, moved, query]);

  function choose(item: T | undefined): void {
    if (!item) return;
    // The dialog gives the focus back first, so that the item can move it elsewhere.
    if (!item.stays) flushSync(onClose);
    item.run();
  }

  const enterWaits = useRef(props.entered);
  useEffect(() => {
    if (!picks || !enterWaits.current) return;
    enterWaits.current = false;
    queueMicrotask(() => choose(picks[active]));
  });

  function onKeyDown(event: KeyboardEvent): void {
    if (isComposing(event)) return;
    const step = KEY_STEPS[event.key];
    if (step) {
      // An arrow goes round, and a page stops at the end.
      const index =
        Math.abs(step) === 1
          ? (active + step) % items.length
          : Math.max(0, Math.min(items.length - 1, active + step));
      setMoved({ query, id: items.at(index)?.id, pointed: false });
    } else if (isSubmitKey(event)) {
      enterWaits.current = !picks;
      choose(items[active]);
    } else return;
    event.preventDefault();
  }

  const option = (item: T, index: number): ReactElement => (
    <div key={item.id} role="presentation">
      {item.group !== items[index - 1]?.group && (
        <div aria-hidden className={styles.group}>
          {item.group}
        </div>
      )}
      <div
        id={optionId(index)}
        role="option"
        aria-selected={chosen ? chosen.includes(item.id) : index === active}
        aria-posinset={index + 1}
        aria-setsize={items.length}
        className={classes(styles.option, index === active && styles.active)}
        onPointerMove={() => index !== active && setMoved({ query, id: item.id, pointed: true })}
        onPointerDown={() => setMoved({ query, id: item.id, pointed: true })}
        onMouseDown={(event) => event.preventDefault()}
        onClick={() => choose(item)}
      >
        {row(item, index === active)}
      </div>
    </div>
  );
  const listbox = {
    id: listId,
    role: "listbox",
    "aria-label": "Choices",
    "aria-multiselectable": chosen !== undefined,
  };

  return (
    <Dialog title={title} bare onClose={onClose} actions={props.actions?.(items[active])}>
      <div className={styles.field}>
        <Search aria-hidden />
        <input
          data-autofocus
          role="combobox"
          aria-label={title}
          aria-expanded={items.length > 0}
          aria-controls={listId}
          aria-activedescendant={activeId}
          aria-autocomplete="list"
          autoCapitalize="off"
          autoComplete="off"
          spellCheck={false}
          placeholder={props.placeholder}
          value={query}
          onChange={(event) => props.onQuery(event.target.value)}
          onKeyDown={onKeyDown}
        />
        {props.busy && <Spinner label={props.busy} />}
        <IconButton icon={X} label="Close" className={styles.close} onClick={onClose} />
      </div>
      {items.length > MOST_DRAWN ? (
        <div className={styles.long}>
          <VList ref={longList} {...listbox} data={items} keepMounted={[active]}>
            {option}
          </VList>
        </div>
      ) : (
        <div {...listbox} hidden={items.length === 0} className={styles.list}>
          {items.map(option)}
        </div>
      )}
      {picks?.length === 0 && <p className={styles.empty}>{props.empty}</p>}
    </Dialog>
  );
}

function plainRow({ icon: Icon, label, detail, hint }: PickItem): ReactNode {
  return (
    <>
      {Icon ? <Icon aria-hidden /> : <span className="lucide" />}
      <bdi className="truncate">{label}</bdi>
      <span className="grow truncate muted">{detail}</span>
      <span aria-hidden className={styles.hint}>
        {hint}
      </span>
    </>
  );
}
