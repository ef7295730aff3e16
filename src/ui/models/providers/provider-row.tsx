import { Pencil, RefreshCw, Trash2, Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Failure, isKnown, presetOf, PROTOCOLS } from "../../../domain";
import { chatModels, deleteProvider, refreshModels, setEnabled } from "../../../providers";
import { VaultLockedError } from "../../../store";
import { Switch } from "../../kit/controls/field";
import { MenuButton } from "../../kit/controls/menu";
import { Spinner } from "../../kit/layout/notice";
import { attempt, showToast, showUndo } from "../../kit/layout/toast";
import { useServices } from "../../kit/services";
import { FailureNotice } from "../failure-notice";
import styles from "../models.module.css";
import { useUnlock } from "../use-unlock";
import { countModels, type ProviderOverview } from "./provider-overview";

export function ProviderRow({
  overview,
  onEdit,
}: {
  overview: ProviderOverview;
  onEdit: () => void;
}): ReactNode {
  const { store } = useServices();
  const { provider } = overview;
  const [run, unlockDialog] = useUnlock();
  const [refreshing, setRefreshing] = useState(false);
  const [failure, setFailure] = useState<Failure>();
  const overridesConfig = provider.configured && (!provider.inherits || overview.savedKey?.stored);

  async function refresh(): Promise<void> {
    setFailure(undefined);
    setRefreshing(true);
    const fetched = await refreshModels(store, provider).finally(() => setRefreshing(false));
    if (fetched.ok)
      showToast({
        text: `${provider.name} lists ${countModels(chatModels(fetched.value).length)}.`,
      });
    else if (fetched.error.kind === "locked") throw new VaultLockedError();
    else setFailure(fetched.error);
  }

  async function remove(): Promise<void> {
    const undo = await deleteProvider(store, provider.id);
    showUndo(`${provider.configured ? "Reset" : "Deleted"} ${provider.name}`, undo);
  }

  const menu = [
    { label: "Edit", icon: Pencil, run: onEdit },
    !presetOf(provider)?.noModelList && {
      label: "Refresh models",
      icon: RefreshCw,
      run: () => run(refresh),
    },
    overridesConfig && { label: "Reset to config.json", icon: Undo2, run: () => run(remove) },
    !provider.configured && { label: "Delete", icon: Trash2, danger: true, run: () => run(remove) },
  ];
  return (
    <li className={styles.provider}>
      <button
        type="button"
        className={styles.summary}
        title={`Edit ${provider.name}`}
        onClick={onEdit}
      >
        <span className={styles.strong}>{provider.name}</span>
        <span className="muted">{factsOf(overview)}</span>
        {cautionOf(overview) && <span className={styles.caution}>{cautionOf(overview)}</span>}
      </button>
      {refreshing && <Spinner label="Fetching the list of models" />}
      <div className={styles.toggle}>
        <Switch
          label={`Use ${provider.name}`}
          checked={provider.enabled}
          onChange={(enabled) => attempt(setEnabled(store, provider, enabled))}
        />
      </div>
      <MenuButton label={`Options for ${provider.name}`} items={menu} />
      {failure && (
        <div className={styles.below}>
          <FailureNotice failure={failure} />
        </div>
      )}
      {unlockDialog}
    </li>
  );
}

function factsOf({ provider, base, modelIds }: ProviderOverview): string {
  const origin = provider.inherits ? "from config.json" : "overrides config.json";
  return [base?.host, countModels(modelIds.length), provider.configured && origin]
    .filter(Boolean)
    .join(" · ");
}

function cautionOf({ provider, base, savedKey }: ProviderOverview): string | undefined {
  if (!isKnown(PROTOCOLS, provider.protocol))
    return "It needs a newer version of Whittle. Update the app to use it.";
  if (!base) return "Its address is not usable.";
  if (!provider.enabled)
    return provider.inherits
      ? "Switched off."
      : `Switched off. Once it is on, chats with its models go to ${base.href}`;
  const needsKey =
    presetOf(provider)?.keyPage && !provider.configured && !provider.headerNames?.length;
  return needsKey && savedKey?.origin !== base.origin ? "No key on this device." : undefined;
}
