import { Folder, Laptop, Play, Plug } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import type { DraftSession } from "../../chat";
import { chatPath } from "../../domain";
import { Button, LinkButton } from "../kit/controls/button";
import { lazy } from "../kit/layout/lazy";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import type { ChatView } from "../open-chat/use-chat";
import styles from "./welcome.module.css";

const ToolkitStarters = lazy(
  async () => (await import("../prompts/toolkit-starters")).ToolkitStarters,
);

const Starters = lazy(
  async () => (await import("./starters")).Starters,
  () => <div className={styles.actions} />,
);

const DeviceDialog = lazy(
  async () => (await import("../models/device/device-dialog")).DeviceDialog,
);

/** An empty chat: how to connect a model if there is none, and else how to start. */
export function Welcome({ view, draft }: { view: ChatView; draft: DraftSession }): ReactNode {
  const services = useServices();
  const [, navigate] = useLocation();
  const { model, project, change } = view;
  const prompts = useLive(() => services.store.read.count("prompts"), [services]);
  const [choosing, setChoosing] = useState(false);
  if (model === null) return null;

  async function tryDemo(): Promise<void> {
    const { startDemo } = await import("../../app/demo");
    navigate(chatPath(await startDemo(services)));
  }

  return (
    <div className={styles.welcome}>
      <div>
        <img src={new URL("icon.svg", services.baseUrl).href} alt="" width={40} height={40} />
        {model ? (
          <>
            <h2>What are you working on?</h2>
            <p>
              Drop in a file to work on. Type <kbd>@</kbd> to bring in a tool, or <kbd>/</kbd> for
              commands.
            </p>
            {project && (
              <p className={styles.project}>
                <Folder aria-hidden /> {project.name}
              </p>
            )}
            {!project && view.info?.tools !== false && (
              <Starters setup={view.setup} draft={draft} />
            )}
            {!!prompts && <ToolkitStarters onPick={change} />}
          </>
        ) : (
          <>
            <h2>Any model, with tools that you write</h2>
            <p>
              A tool is one typed function, run in a sandbox. Your chats and keys stay in this
              browser.
            </p>
            <div className={styles.actions}>
              <LinkButton href="/settings/models" variant="primary" icon={Plug}>
                Connect a provider
              </LinkButton>
              <Button icon={Laptop} onClick={() => setChoosing(true)}>
                Use this device
              </Button>
              <Button icon={Play} onClick={() => attempt(tryDemo())}>
                Try the demo
              </Button>
            </div>
            <p className="muted">
              The demo is scripted, not a language model. Its tools really run.
            </p>
          </>
        )}
      </div>
      {choosing && !model && <DeviceDialog onClose={() => setChoosing(false)} />}
    </div>
  );
}
