import { Download, MonitorDown } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { keepEngines, type OfflineCopy } from "../../app";
import { Button } from "../kit/controls/button";
import { Switch } from "../kit/controls/field";
import { exportBackup } from "../kit/export-now";
import { Notice } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { CopyDiagnostics } from "../kit/layout/rescue-buttons";
import { attempt, showToast } from "../kit/layout/toast";
import { useLoaded, useServices, useSetting } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { Notifications } from "./notifications";
import { isInstalled, isIos } from "./platform";
import styles from "./pwa.module.css";
import { PythonPackages } from "./python-packages";

export function AppSettings(): ReactNode {
  const { offlineCopy, errors, baseUrl } = useServices();
  const copy = useLoaded(() => offlineCopy(), [offlineCopy]);
  return (
    <>
      {isIos() ? <InstallOnIos /> : <Install />}
      {copy && <Offline copy={copy} />}
      <Notifications />
      <PythonPackages />
      <Section
        title="Diagnostics"
        description="For a bug report: the browser, the size of your data and this page's recent errors, with keys and secrets removed. It is sent nowhere."
      >
        <div className="row">
          <CopyDiagnostics errors={errors} />{" "}
        </div>{" "}
      </Section>
      <p className="muted">
        Whittle is under the MIT licence.{" "}
        <a href={new URL("licences.txt", baseUrl).href} target="_blank" rel="noreferrer">
          Licences of what it bundles
        </a>
      </p>
    </>
  );
}

function Install(): ReactNode {
  const install = useSignal(useServices().installOffer);
  const button = install && (
    <Button variant="primary" icon={MonitorDown} onClick={() => attempt(install())}>
      Install Whittle
    </Button>
  );
  const how = install ? "" : " Look for “Install” or “Add to Dock” in the browser's menu.";
  return (
    <Section
      title="Install"
      actions={button}
      description={
        isInstalled()
          ? "Whittle is installed."
          : `Installed, Whittle gets its own window, and browsers are less likely to clear its data.${how}`
      }
    />
  );
}

function InstallOnIos(): ReactNode {
  const { store } = useServices();
  const installed = isInstalled();
  return (
    <Section
      title={installed ? "Bring your chats from Safari" : "Install"}
      description="Safari may delete a site's data after a week without a visit. The installed app keeps it, but has storage of its own, so your chats must be carried over."
    >
      <ol className={styles.steps}>
        <li>
          {installed
            ? "In Safari, open Whittle's Settings → Data and export a backup."
            : "Export a backup with the button below."}
        </li>
        {!installed && <li>Tap Safari's Share button, then “Add to Home Screen”.</li>}
        <li>
          In the installed app, import the backup in{" "}
          <Link href="/settings/data">Settings → Data</Link>, or set up{" "}
          <Link href="/settings/sync">sync</Link> in both.
        </li>
      </ol>
      {!installed && (
        <div className="row">
          <Button icon={Download} onClick={() => attempt(exportBackup(store))}>
            Export a backup
          </Button>
        </div>
      )}
      <p className="muted">
        Links always open in Safari. To read a share link in the app, paste it in Settings → Data.
      </p>
    </Section>
  );
}

const STATES = {
  ready: "Whittle is stored on this device, and opens without a network.",
  saving: "Whittle is being stored on this device…",
  failed: "Whittle could not be stored for offline use. It tries again on the next visit.",
  unavailable: "This browser, or its private mode, does not let Whittle open offline.",
};

const UPDATE_NEWS = {
  none: "This is the newest version.",
  coming: "A new version is being fetched. You will be asked when it is ready.",
  unreachable: "The site could not be reached. Check the connection, and try again.",
};

function Offline({ copy }: { copy: OfflineCopy }): ReactNode {
  const state = useSignal(copy.state);
  const progress = useSignal(copy.engines);
  const [keep, setKeep] = useSetting(keepEngines);

  async function check(): Promise<void> {
    const found = await copy.checkForUpdate();
    if (found !== "stored") showToast({ text: UPDATE_NEWS[found] });
  }

  return (
    <Section
      title="Offline"
      description={STATES[state]}
      actions={
        state === "ready" && <Button onClick={() => attempt(check())}>Check for updates</Button>
      }
    >
      <Switch
        label="Fetch the large engines ahead"
        hint="Python, SQL, bash, charts and diagrams, about 22 MB. Otherwise each is stored when you first use it."
        checked={keep}
        disabled={state === "unavailable"}
        onChange={(on) => {
          setKeep(on);
          if (on) copy.fetchEngines();
        }}
      />
      {keep && progress && "error" in progress && (
        <Notice tone="error" actions={<Button onClick={() => copy.fetchEngines()}>Retry</Button>}>
          The engines could not be fetched: {progress.error}
        </Notice>
      )}
      {keep &&
        progress &&
        "done" in progress &&
        (progress.done < progress.total ? (
          <progress
            aria-label="Fetching engines"
            className={styles.progress}
            value={progress.done}
            max={progress.total}
          />
        ) : (
          <Notice tone="success">All engines are on this device.</Notice>
        ))}
    </Section>
  );
}
