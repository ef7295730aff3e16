import { Globe } from "lucide-react";
import { type ReactNode, useState } from "react";
import { isWebOn, searchServiceOf } from "../../domain";
import type { ModelInfo } from "../../providers";
import { Button } from "../kit/controls/button";
import { useActions } from "../kit/keyboard/actions";
import { lazy } from "../kit/layout/lazy";
import { useServices } from "../kit/services";
import { useWebChoices } from "../web/use-web-choices";
import styles from "./composer.module.css";

export const ServiceDialog = lazy(
  async () => (await import("../web/service-dialog")).ServiceDialog,
);

/** Lets the model search and read pages. If nobody could search yet, it first asks for a service. */
export function WebSwitch({ info }: { info: ModelInfo | undefined }): ReactNode {
  const { config } = useServices();
  const [choices = {}, change] = useWebChoices();
  const [choosing, setChoosing] = useState(false);
  const on = isWebOn(choices, config);
  const toggle = (): void =>
    on || info?.webSearch || searchServiceOf(choices, config)
      ? change({ on: !on })
      : setChoosing(true);
  useActions([{ label: `Turn web search ${on ? "off" : "on"}`, icon: Globe, run: toggle }]);

  return (
    <>
      <Button
        variant="ghost"
        icon={Globe}
        role="switch"
        aria-checked={on}
        aria-label="Web"
        className={styles.choice}
        onClick={toggle}
      >
        <span className={styles.wideOnly}>Web</span>
      </Button>
      {choosing && (
        <ServiceDialog
          action="Turn on"
          onChosen={() => change({ on: true })}
          onClose={() => setChoosing(false)}
        />
      )}
    </>
  );
}
