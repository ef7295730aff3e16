import { Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Link } from "wouter";
import { descriptorOf, LIMITS } from "../../domain";
import { listTrash, purgeTrash, resumePurge, setTrashed, type TrashItem } from "../../store";
import { lookOf, useFeatures } from "../feature/feature";
import { Button, IconButton } from "../kit/controls/button";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { useActions } from "../kit/keyboard/actions";
import { EmptyState, Spinner } from "../kit/layout/notice";
import { Page, RowList } from "../kit/layout/page";
import { attempt, showToast } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import styles from "./trash.module.css";

const DAY_MS = 24 * 60 * 60_000;
const KEPT_DAYS = LIMITS.trashMs / DAY_MS;
const PAGE_ITEMS = 50;

export function TrashScreen(): ReactNode {
  const { store } = useServices();
  /** How many items a running purge has still to remove. */
  const [left, setLeft] = useState<number>();
  const purging = left !== undefined;
  useEffect(() => attempt(resumePurge(store, setLeft).finally(() => setLeft(undefined))), [store]);
  // The list is not followed during a purge, each of whose batches would have it read again.
  const items = useLive(async () => (purging ? undefined : listTrash(store)), [store, purging]);
  const [limit, setLimit] = useState(PAGE_ITEMS);
  const [doomed, setDoomed] = useState<readonly TrashItem[]>();
  // A row's buttons go with it, so the focus needs somewhere to stay.
  const content = useRef<HTMLDivElement>(null);

  const empty = !!items?.length && {
    label: "Empty trash",
    icon: Trash2,
    run: () => setDoomed(items),
  };
  useActions([empty]);

  async function restore(item: TrashItem): Promise<void> {
    content.current?.focus({ preventScroll: true });
    await setTrashed(store, item.table, [item.record.id], false);
    showToast({ text: `${describe(item).kind} restored` });
  }

  async function purge(chosen: readonly TrashItem[]): Promise<void> {
    setDoomed(undefined);
    const onProgress = chosen.length > 1 ? setLeft : undefined;
    await purgeTrash(store, chosen, onProgress).finally(() => setLeft(undefined));
    content.current?.focus({ preventScroll: true });
  }

  return (
    <Page title="Trash">
      <div ref={content} tabIndex={-1} className={styles.trash}>
        {purging && (
          <p className="row muted">
            <Spinner /> Emptying the trash: {left.toLocaleString("en")} to go. You can leave this
            page.
          </p>
        )}
        {items?.length === 0 && (
          <EmptyState icon={Trash2} title="The trash is empty">
            What you delete stays here for {KEPT_DAYS} days, in case you want it back.
          </EmptyState>
        )}
        {empty && (
          <>
            <div className="row">
              <p className="grow muted">Each item is removed for good after {KEPT_DAYS} days.</p>
              <Button variant="danger" onClick={empty.run}>
                {empty.label}
              </Button>
            </div>
            <RowList label="Deleted items">
              {items.slice(0, limit).map((item) => (
                <TrashRow
                  key={`${item.table}/${item.record.id}`}
                  item={item}
                  onRestore={() => attempt(restore(item))}
                  onPurge={() => setDoomed([item])}
                />
              ))}
            </RowList>
            {items.length > limit && (
              <Button onClick={() => setLimit(2 * limit)}>
                Show more ({(items.length - limit).toLocaleString("en")} not shown)
              </Button>
            )}
          </>
        )}
      </div>
      {doomed && (
        <FormDialog
          title="Delete for good?"
          action="Delete for good"
          danger
          onSubmit={() => purge(doomed)}
          onClose={() => setDoomed(undefined)}
        >
          <p className={styles.warning}>
            {doomed.length === 1 && doomed[0]
              ? `“${describe(doomed[0]).name}”`
              : `The ${doomed.length.toLocaleString("en")} items in the trash`}{" "}
            will be removed, with any files that nothing else uses. This cannot be undone.
          </p>
        </FormDialog>
      )}
    </Page>
  );
}

interface TrashRowProps {
  item: TrashItem;
  onRestore: () => void;
  onPurge: () => void;
}

function TrashRow({ item, onRestore, onPurge }: TrashRowProps): ReactNode {
  const { kind, name } = describe(item);
  const { icon: Icon = Trash2, path } = lookOf(useFeatures(), item.table) ?? {};
  const days = Math.max(1, Math.round((item.dueAt - Date.now()) / DAY_MS));
  return (
    <li className={styles.item}>
      <Icon aria-hidden />
      <div className="grow">
        <p className="truncate">{path ? <Link href={path(item.record.id)}>{name}</Link> : name}</p>
        <p className="muted truncate">
          {kind} · {days} {days === 1 ? "day" : "days"} left
        </p>
      </div>
      <Button onClick={onRestore}>Restore</Button>
      <IconButton icon={Trash2} label={`Delete ${name} for good`} onClick={onPurge} />
    </li>
  );
}

function describe({ table, record }: TrashItem): { kind: string; name: string } {
  return descriptorOf(table).trash?.describe(record) ?? { kind: table, name: record.id };
}
