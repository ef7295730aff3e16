import { Brain, Ear, Eye, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import type { ModelInfo } from "../../providers";
import { classes } from "../kit/classes";
import { formatTokens } from "../usage/amounts";
import styles from "./model-picker.module.css";

const ABILITIES = [
  { name: "tools", label: "Calls tools", icon: Wrench },
  { name: "vision", label: "Reads images", icon: Eye },
  { name: "audio", label: "Hears audio", icon: Ear },
  { name: "reasoning", label: "Reasons", icon: Brain },
] as const;

function priceOf({
  inputUsdPerMillion: input,
  outputUsdPerMillion: output,
}: ModelInfo): string | undefined {
  if (input === undefined || output === undefined) return undefined;
  const usd = (price: number): string =>
    `$${Number.isInteger(price) ? price : price.toFixed(price < 0.1 ? 3 : 2)}`;
  return input + output === 0 ? "Free" : `${usd(input)} in, ${usd(output)} out`;
}

/** A model's name and abilities above its provider, context size and price, as far as they are known. */
export function ModelFacts({ model }: { model: ModelInfo }): ReactNode {
  const context = model.contextTokens && `${formatTokens(model.contextTokens)} context`;
  const price = priceOf(model);
  return (
    <div className={classes("grow", styles.facts)}>
      <div className={styles.name}>
        <span className="truncate" title={model.ref}>
          {model.name}
        </span>
        {ABILITIES.filter(({ name }) => model[name]).map(({ label, icon: Icon }) => (
          <span key={label} role="img" aria-label={label} title={label}>
            <Icon aria-hidden />
          </span>
        ))}
      </div>
      <div className="muted truncate" title={price && "Prices are for a million tokens"}>
        {[model.providerName, model.tools === false && "No tools", context, price]
          .filter(Boolean)
          .join(" · ")}
      </div>
    </div>
  );
}
