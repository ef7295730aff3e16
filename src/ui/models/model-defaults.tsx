import { Pencil, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type ModelRef, type Params, splitModelRef } from "../../domain";
import { chooseDefaultModel, type Provider, setModelParams } from "../../providers";
import { Button, IconButton } from "../kit/controls/button";
import { Dialog } from "../kit/dialogs/dialog";
import { RowList, Section } from "../kit/layout/page";
import { attempt, showUndo } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import { ModelPicker } from "./model-picker";
import styles from "./models.module.css";
import { ParamsForm } from "./params-form";

export function DefaultModel(): ReactNode {
  const { store, models } = useServices();
  const [picking, setPicking] = useState(false);
  const model = useLive(async () => {
    const ref = await models.defaultModel();
    return ref ? models.info(ref) : undefined;
  }, [models]);
  return (
    <Section
      title="Default model"
      description={
        model ? `New chats start with ${model.name} from ${model.providerName}.` : "None is chosen."
      }
      actions={<Button onClick={() => setPicking(true)}>Change the default</Button>}
    >
      {picking && (
        <ModelPicker
          selected={model ? [model.ref] : []}
          onPick={([ref]) => attempt(chooseDefaultModel(store, ref))}
          onClose={() => setPicking(false)}
        />
      )}
    </Section>
  );
}

export function ModelParams({ providers }: { providers: readonly Provider[] }): ReactNode {
  const { store } = useServices();
  const [picking, setPicking] = useState(false);
  const [editing, setEditing] = useState<ModelRef>();
  const { providerId, modelId } = splitModelRef(editing ?? "");
  const edited = providers.find(({ id }) => id === providerId);
  const rows = providers.flatMap((provider) =>
    Object.entries(provider.params ?? {}).map(([id, params]) => ({ provider, id, params })),
  );

  async function clear({ provider, id, params }: (typeof rows)[number]): Promise<void> {
    await setModelParams(store, provider, id, {});
    showUndo(`Cleared the parameters of ${id}`, () => setModelParams(store, provider, id, params));
  }

  return (
    <Section
      title="Model parameters"
      description="They apply wherever the model is used, unless a chat sets its own. What is unset is not sent."
      actions={<Button onClick={() => setPicking(true)}>Set for a model</Button>}
    >
      {rows.length > 0 && (
        <RowList label="Models with parameters">
          {rows.map((row) => (
            <li key={`${row.provider.id}/${row.id}`}>
              <div className={styles.words}>
                <span className={styles.strong}>{row.id}</span>
                <span className="muted">{summaryOf(row.provider, row.params)}</span>
              </div>
              <IconButton
                icon={Pencil}
                label={`Edit the parameters of ${row.id}`}
                onClick={() => setEditing(`${row.provider.id}/${row.id}`)}
              />
              <IconButton
                icon={X}
                label={`Clear the parameters of ${row.id}`}
                onClick={() => attempt(clear(row))}
              />
            </li>
          ))}
        </RowList>
      )}
      {picking && (
        <ModelPicker
          selected={[]}
          onPick={([ref]) => setEditing(ref)}
          onClose={() => setPicking(false)}
        />
      )}
      {edited && (
        <Dialog
          title={`Parameters of ${modelId}`}
          onClose={() => setEditing(undefined)}
          actions={
            <Button variant="primary" onClick={() => setEditing(undefined)}>
              Done
            </Button>
          }
        >
          <ParamsForm
            value={edited.params?.[modelId] ?? {}}
            onChange={(params) => attempt(setModelParams(store, edited, modelId, params))}
          />
        </Dialog>
      )}
    </Section>
  );
}

function summaryOf({ name }: Provider, params: Params): string {
  const { temperature, topP, maxOutputTokens, reasoningEffort, extra } = params;
  return [
    name,
    temperature !== undefined && `temperature ${temperature}`,
    topP !== undefined && `top-p ${topP}`,
    maxOutputTokens && `at most ${maxOutputTokens} tokens`,
    reasoningEffort && `effort ${reasoningEffort}`,
    extra && JSON.stringify(extra),
  ]
    .filter(Boolean)
    .join(" · ");
}
