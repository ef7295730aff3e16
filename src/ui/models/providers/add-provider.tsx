import { Laptop, LogIn, Plus, Radar } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useLocation, useSearchParams } from "wouter";
import { type Failure, PRESETS } from "../../../domain";
import { beginSignIn, finishSignIn, type Provider, providerFrom } from "../../../providers";
import { Button, LinkButton } from "../../kit/controls/button";
import { Spinner } from "../../kit/layout/notice";
import { Section } from "../../kit/layout/page";
import { attempt } from "../../kit/layout/toast";
import { useServices } from "../../kit/services";
import { FailureNotice } from "../failure-notice";
import styles from "../models.module.css";
import { useUnlock } from "../use-unlock";
import { LocalServersDialog } from "./local-servers-dialog";
import { ProviderDialog } from "./provider-dialog";

const CUSTOM: Provider = {
  id: "",
  name: "",
  protocol: "openai-chat",
  baseUrl: "",
  models: [],
  enabled: true,
};

/** The ways to connect: signing in, finding a local server, this device, and a preset or custom form. */
export function AddProvider({
  title,
  onSaved,
}: {
  title: string;
  onSaved: (provider: Provider) => void;
}): ReactNode {
  const services = useServices();
  const [, navigate] = useLocation();
  const [search] = useSearchParams();
  const [run, unlockDialog] = useUnlock();
  const [dialog, setDialog] = useState<Provider | "local">();
  const [signIn, setSignIn] = useState<Failure | "busy">();
  const close = (): void => setDialog(undefined);

  const code = search.get("code");
  useEffect(() => {
    if (!code) return;
    navigate("/settings/models", { replace: true });
    run(async () => {
      setSignIn("busy");
      const signedIn = await finishSignIn(services, code).finally(() => setSignIn(undefined));
      if (signedIn.ok) onSaved(signedIn.value);
      else setSignIn(signedIn.error);
    });
  }, [code, navigate, run, services, onSaved]);

  async function goToOpenRouter(): Promise<void> {
    const page = await beginSignIn(services, new URL("settings/models", services.baseUrl));
    if (page.ok) location.assign(page.value);
    else setSignIn(page.error);
  }

  return (
    <Section
      title={title}
      description="Your browser talks to the provider directly, with no server in between."
    >
      <div className={styles.shortcuts}>
        <div>
          <Button icon={LogIn} onClick={() => attempt(goToOpenRouter())}>
            Sign in with OpenRouter
          </Button>
          <p className="muted">Many models under one account, with no key to paste.</p>
        </div>
        <div>
          <Button icon={Radar} onClick={() => setDialog("local")}>
            Find local models
          </Button>
          <p className="muted">Looks for Ollama, LM Studio and llama.cpp.</p>
        </div>
        <div>
          <LinkButton icon={Laptop} href="/settings/device">
            Use this device
          </LinkButton>
          <p className="muted">A small model in the browser, with no key or network.</p>
        </div>
      </div>
      {signIn === "busy" && (
        <p role="status" className="row muted">
          <Spinner /> Finishing the sign-in…
        </p>
      )}
      {typeof signIn === "object" && <FailureNotice failure={signIn} />}
      <div role="group" aria-label="Presets" className={styles.presets}>
        {PRESETS.map((preset) => (
          <Button key={preset.id} onClick={() => setDialog({ ...providerFrom(preset), id: "" })}>
            {preset.name}
          </Button>
        ))}
        <Button icon={Plus} onClick={() => setDialog(CUSTOM)}>
          Custom endpoint
        </Button>
      </div>
      {dialog === "local" && <LocalServersDialog onSaved={onSaved} onClose={close} />}
      {typeof dialog === "object" && (
        <ProviderDialog provider={dialog} onSaved={onSaved} onClose={close} />
      )}
      {unlockDialog}
    </Section>
  );
}
