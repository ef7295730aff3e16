import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { ErrorLog } from "../../app";
import { messageOf } from "../../lib";
import { EmptyState } from "../kit/layout/notice";
import { RescueButtons } from "../kit/layout/rescue-buttons";
import { Toasts } from "../kit/layout/toast";
import styles from "./layout.module.css";
import { ReloadButton } from "./reload-button";

const UNCHANGED = "Nothing was changed, and you can export all of it.";

const FAILURES = {
  insecure: [
    "Whittle needs a secure page",
    "Browsers offer encryption and offline storage only over HTTPS or at localhost. Open it at such an address.",
  ],
  waiting: [
    "Waiting for another tab",
    "Whittle must upgrade its database, which another tab still holds. Close that tab, and this one goes on by itself.",
  ],
  upgrade: [
    "Whittle was updated in another tab",
    "That tab upgraded the database, so this one has stopped using it. Reload to go on.",
  ],
  erase: ["Whittle's data was erased", "Reload to start afresh."],
  crash: ["Whittle ran into a bug", "Your chats are stored as they were. Reload to go on."],
  "open-blocked": [
    "This browser blocks Whittle's storage",
    "Chats are kept in IndexedDB. Allow this site to store data, or leave private browsing, and reload.",
  ],
  "open-newer": [
    "Your data is from a newer version of Whittle",
    `This version cannot open it safely. Reload to look for the newer one. ${UNCHANGED}`,
  ],
  "open-upgrade": ["Your data could not be upgraded", `The upgrade was rolled back. ${UNCHANGED}`],
  "open-full": [
    "There is no room to open your data",
    `Free some disk space, and reload. ${UNCHANGED}`,
  ],
  "open-unknown": [
    "Whittle could not open its database",
    `Restarting the browser often helps. ${UNCHANGED}`,
  ],
} as const;

export type AppFailure = keyof typeof FAILURES;

const NOTHING_TO_RESCUE: readonly AppFailure[] = ["insecure", "waiting", "erase"];

/** Takes the place of the whole app when it cannot run. It relies on none of the services. */
export function FailureScreen({
  failure,
  error,
  errors,
}: {
  failure: AppFailure;
  error?: unknown;
  errors: ErrorLog;
}): ReactNode {
  const [title, advice] = FAILURES[failure];
  const actions = (
    <>
      <ReloadButton />
      {!NOTHING_TO_RESCUE.includes(failure) && <RescueButtons errors={errors} />}
    </>
  );
  return (
    <main className={styles.fault}>
      <h1 className="visually-hidden">Whittle</h1>
      <div role="alert">
        <EmptyState icon={TriangleAlert} title={title} actions={actions}>
          {advice}
          {error !== undefined && failure !== "open-newer" && <code>{messageOf(error)}</code>}
        </EmptyState>
      </div>
      <Toasts />
    </main>
  );
}
