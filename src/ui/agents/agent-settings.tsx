import { Bot, KeyRound } from "lucide-react";
import { type ReactNode, useState } from "react";
import {
  agentAccess,
  agentConfiguration,
  agentToken,
  offerPrompts,
  readAgentSetup,
  renewAgentToken,
  switchAgents,
} from "../../chat/agents";
import type { AgentSetup } from "../../domain";
import { Button } from "../kit/controls/button";
import { CopyButton } from "../kit/controls/copy-button";
import { Choice, Switch } from "../kit/controls/field";
import { EmptyState, Notice, Spinner } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { attempt, showToast } from "../kit/layout/toast";
import { useLive, useLoaded, useServices } from "../kit/services";
import textStyles from "../kit/text.module.css";
import { useSignal } from "../kit/use-signal";
import { UnlockDialog } from "../models/unlock-dialog";
import { OfferedTools } from "./offered-tools";

const TRANSPORTS = [
  { value: "stdio", label: "Command" },
  { value: "http", label: "HTTP" },
] as const;

export function AgentSettings(): ReactNode {
  const { store, baseUrl } = useServices();
  const host = useLoaded(async () => ({ setup: await readAgentSetup(baseUrl) }), [baseUrl]);
  const access = useLive(() => store.read.setting(agentAccess), [store]);
  const isLocked = useSignal(store.vault.lockState) === "locked";
  if (!host || !access) return <Spinner />;

  const { setup } = host;
  const needsKeys = isLocked && (access.on || !access.tokenHash);
  return (
    <>
      <Section
        title="Your tools in other agents"
        description="A coding agent, or any MCP client, can use the tools that you tick. Each call runs in this tab with the same permissions and approval, and is logged as a chat."
      >
        {(setup ?? access.on) && (
          <Switch
            label="Serve other agents"
            hint="It works while Whittle is open in a tab."
            checked={access.on}
            disabled={isLocked && !access.tokenHash}
            onChange={(on) => attempt(switchAgents(store, on))}
          />
        )}
        {!setup && (
          <EmptyState icon={Bot} title="This needs the whittle command">
            Agents reach the tab through it, and it does not answer at this address. Run{" "}
            <code>whittle</code>, and open the address that it prints. Beyond your own machine, it
            needs <code>ACCESS_PASSWORD</code>.
          </EmptyState>
        )}
        {setup && needsKeys && <Locked />}
      </Section>
      {setup && access.on && (
        <>
          {!isLocked && <Configuration setup={setup} tokenHash={access.tokenHash} />}
          <Section title="What they get">
            <Switch
              label="Saved prompts"
              hint="Most agents list them as commands, and ask for their variables."
              checked={access.prompts}
              onChange={(on) => attempt(offerPrompts(store, on))}
            />
            <OfferedTools ticked={access.tools} />
          </Section>
        </>
      )}
    </>
  );
}

function Locked(): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const close = (): void => setAsking(false);
  return (
    <>
      <Notice actions={<Button onClick={() => setAsking(true)}>Unlock</Button>}>
        The agents’ token is kept with your keys, which are locked.
      </Notice>
      {isAsking && <UnlockDialog onUnlocked={close} onClose={close} />}
    </>
  );
}

function Configuration({ setup, tokenHash }: { setup: AgentSetup; tokenHash: string }): ReactNode {
  const { store, baseUrl } = useServices();
  const [transport, setTransport] = useState<"stdio" | "http">("stdio");
  const kept = useLoaded(
    async () => ({ tokenHash, token: await agentToken(store).catch(() => undefined) }),
    [store, tokenHash],
  );
  const text = kept?.token && agentConfiguration(transport, setup, baseUrl, kept.token);

  async function renew(): Promise<void> {
    await renewAgentToken(store);
    showToast({ text: "The old token no longer works. Paste the configuration again." });
  }

  return (
    <Section
      title="Configuration"
      description={`Paste it among the agent’s MCP servers${setup.hasPassword ? ", and fill in the site’s password" : ""}. Whoever has its token can call the ticked tools.`}
    >
      <Choice label="Connection" options={TRANSPORTS} value={transport} onChange={setTransport} />
      {text && (
        <pre role="group" aria-label="Configuration" tabIndex={0} className={textStyles.code}>
          {text}
        </pre>
      )}
      {kept && !text && <Notice>The token was erased with your keys. Make a new one.</Notice>}
      <div className="row">
        {text && <CopyButton worded label="Copy configuration" text={text} />}
        <Button icon={KeyRound} onClick={() => attempt(renew())}>
          New token
        </Button>
      </div>
    </Section>
  );
}
