import { agentAccess, stopAgentCalls } from "../chat/agents";
import { type AgentRequest, type FromTab, LOCAL_PATHS, type ToTab } from "../domain";
import { chunksOf, fail, messageOf, pause, withTabLock } from "../lib";
import { amongPeers } from "../store";
import type { Services } from "./services";

const LOCK = amongPeers("whittle-agent-link");
const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 15_000;

/** While the user has it switched on, one tab at a time takes other agents' requests from the `whittle` command. */
export function serveAgents(services: Services): void {
  const { store } = services;
  let serving = { tokenHash: "", control: new AbortController() };
  store.closedBy.subscribe(() => serving.control.abort());
  store.live(
    () => store.read.setting(agentAccess),
    (access) => {
      const tokenHash = access.on ? access.tokenHash : "";
      if (tokenHash === serving.tokenHash) return;
      serving.control.abort();
      serving = { tokenHash, control: new AbortController() };
      const { signal } = serving.control;
      if (!tokenHash) return;
      takeTurns(services, tokenHash, signal).catch(
        (error: unknown) => signal.aborted || console.error(error),
      );
    },
    console.error,
  );
}

async function takeTurns(services: Services, tokenHash: string, stop: AbortSignal): Promise<void> {
  const serve = (lost: AbortSignal): Promise<void> =>
    stayLinked(services, tokenHash, AbortSignal.any([stop, lost]));
  while (!stop.aborted) await withTabLock(LOCK, serve, stop);
}

async function stayLinked(services: Services, tokenHash: string, stop: AbortSignal): Promise<void> {
  const url = new URL(LOCAL_PATHS.agentLink, services.baseUrl);
  await stopAgentCalls(services.store);
  for (let waitMs = FIRST_RETRY_MS; !stop.aborted; waitMs = Math.min(LAST_RETRY_MS, 2 * waitMs)) {
    const open = new Map<string, AbortController>();
    try {
      const body = JSON.stringify({ tokenHash });
      const response = await fetch(url, { method: "POST", body, signal: stop });
      if (response.ok) waitMs = FIRST_RETRY_MS;
      for await (const { id, request } of messagesIn(response)) {
        if (!request) open.get(id)?.abort();
        else {
          const control = new AbortController();
          open.set(id, control);
          void reply(services, id, request, control.signal).finally(() => open.delete(id));
        }
      }
    } catch {
      // The command has stopped, and may come back.
    }
    for (const control of open.values()) control.abort();
    await pause(waitMs, stop);
  }
}

/** It throws for a response that is not the command's. */
async function* messagesIn({ body }: Response): AsyncGenerator<ToTab> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of chunksOf(body)) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) if (line) yield JSON.parse(line) as ToTab;
  }
}

async function reply(
  { turns, baseUrl }: Services,
  id: string,
  request: AgentRequest,
  signal: AbortSignal,
): Promise<void> {
  const answer = await turns()
    .then((loaded) => loaded.answerAgent(request, signal))
    .catch((error: unknown) => fail(messageOf(error)));
  const body = JSON.stringify({ id, answer } satisfies FromTab);
  // If this fails, so has the link, and the command tells the agent.
  await fetch(new URL(LOCAL_PATHS.agentReply, baseUrl), { method: "POST", body }).catch(
    () => undefined,
  );
}
