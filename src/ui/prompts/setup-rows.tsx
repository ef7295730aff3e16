import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type ChatSetup, type ModelRef, splitModelRef } from "../../domain";
import { Button, IconButton } from "../kit/controls/button";
import { lazy } from "../kit/layout/lazy";
import { RowList } from "../kit/layout/page";
import { useLoaded, useServices } from "../kit/services";
import styles from "./prompts.module.css";

const ToolPicker = lazy(async () => (await import("../tools/tool-picker")).ToolPicker);
const ModelPicker = lazy(async () => (await import("../models/model-picker")).ModelPicker);

type Setup = Pick<ChatSetup, "tools" | "model">;

/** The tools and the model of a toolkit or a project, each with the button that changes it. */
export function SetupRows(props: {
  setup: Setup;
  onChange: (patch: Partial<Setup>) => void;
}): ReactNode {
  const { setup, onChange } = props;
  const { toolbox } = useServices();
  const [picking, setPicking] = useState<"tools" | "model">();
  // The list is a new array at each read of its record, so the names follow its text.
  const refs = setup.tools.join("\n");
  const names = useLoaded(async () => {
    const tools = refs ? await (await toolbox()).resolve(refs.split("\n")) : [];
    return tools.map(({ name }) => name).join(", ") || "None";
  }, [toolbox, refs]);
  const modelName = useModelName(setup.model);

  return (
    <>
      <RowList label="Tools and model">
        <li>
          <span className={styles.term}>Tools</span>
          <span className="grow truncate">{names}</span>
          <Button aria-label="Choose tools" onClick={() => setPicking("tools")}>
            Choose
          </Button>
        </li>
        <li>
          <span className={styles.term}>Model</span>
          <span className="grow truncate">{modelName ?? "Your default"}</span>
          {setup.model && (
            <IconButton
              icon={X}
              label="Use the default model"
              onClick={() => onChange({ model: undefined })}
            />
          )}
          <Button aria-label="Choose a model" onClick={() => setPicking("model")}>
            Choose
          </Button>
        </li>
      </RowList>
      {picking === "tools" && (
        <ToolPicker
          selected={setup.tools}
          onChange={(tools) => onChange({ tools })}
          onClose={() => setPicking(undefined)}
        />
      )}
      {picking === "model" && (
        <ModelPicker
          selected={setup.model ? [setup.model] : []}
          onPick={([model]) => onChange({ model })}
          onClose={() => setPicking(undefined)}
        />
      )}
    </>
  );
}

export function useModelName(model: ModelRef | undefined): string | undefined {
  const { models } = useServices();
  const name = useLoaded(async () => {
    if (!model) return undefined;
    return (await models.info(model))?.name ?? `${splitModelRef(model).modelId} (not connected)`;
  }, [models, model]);
  return name ?? (model && splitModelRef(model).modelId);
}
