import type { ReactNode } from "react";
import { messageOf } from "../../lib";
import { LinkButton } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import { RescueButtons } from "../kit/layout/rescue-buttons";
import { useServices } from "../kit/services";
import styles from "./layout.module.css";
import { ReloadButton } from "./reload-button";

/** Takes the place of one screen, or of the sidebar, that failed to draw. */
export function Crash({ error }: { error: unknown }): ReactNode {
  const { errors } = useServices();
  const actions = (
    <>
      <ReloadButton />
      <LinkButton href="/new">New chat</LinkButton>
      <RescueButtons errors={errors} />
    </>
  );
  return (
    <div className={styles.crash}>
      <Notice tone="error" actions={actions}>
        <h2>This could not be shown. Your data is untouched.</h2>
        <p>{messageOf(error)}</p>
      </Notice>
    </div>
  );
}
