import { createHash, randomUUID } from "node:crypto";
import type { AgentRequest, FromTab, ToTab } from "../../src/domain";
import { fail, isObject, type JsonObject, parseJson, type Result } from "../../src/lib";
import { INERT_HEADERS, openStream, type Reply, textReply } from "../reply";

export const NO_TAB =
  "No Whittle tab is open. Open Whittle in the browser, with Settings → Other agents switched on, and try again.";
const TAB_CLOSED = "The Whittle tab was closed, or stopped serving agents, before it answered.";
const TAB_SILENT = "The Whittle tab does not answer. Bring it to the front, or reload it.";
/** For all but a call, which may wait for the user. */
const ANSWER_MS = 15_000;

/** Puts an agent's request to the tab. An error is a sentence for that agent. */
export type Ask = (request: AgentRequest, signal: AbortSignal) => Promise<Result<JsonObject>>;

export interface Tabs {
  /** A tab offers its tools, for as long as it reads the reply. */
  link(body: string, gone: AbortSignal): Reply;
  takeReply(body: string): Reply;
  /** The way to the tab that has this token. Undefined for one that no tab has had since the server started. */
  reach(token: string): Ask | undefined;
  isEmpty(): boolean;
}

interface Tab {
  post(message: ToTab): void;
  gone: AbortSignal;
}

/** The tabs that serve other agents. The server knows a token only by the hash that its tab gave, and only in memory. */
export function createTabs(): Tabs {
  const byHash = new Map<string, Set<Tab>>();
  const waiting = new Map<string, (answer: Result<JsonObject>) => void>();

  function ask(tab: Tab, request: AgentRequest, signal: AbortSignal): ReturnType<Ask> {
    return new Promise((resolve) => {
      const id = randomUUID();
      const over = new AbortController();
      const timer =
        request.method === "tools/call"
          ? undefined
          : setTimeout(() => giveUp(TAB_SILENT), ANSWER_MS);
      function settle(answer: Result<JsonObject>): void {
        waiting.delete(id);
        clearTimeout(timer);
        over.abort();
        resolve(answer);
      }
      function giveUp(why: string): void {
        tab.post({ id });
        settle(fail(why));
      }
      if (signal.aborted) return giveUp("Cancelled.");
      waiting.set(id, settle);
      tab.gone.addEventListener("abort", () => giveUp(TAB_CLOSED), over);
      signal.addEventListener("abort", () => giveUp("Cancelled."), over);
      tab.post({ id, request });
    });
  }

  return {
    link(body, gone) {
      const given = parseJson(body);
      const hash = isObject(given) ? String(given.tokenHash) : "";
      if (!/^[\da-f]{64}$/.test(hash)) return textReply(400, "A link needs its token's SHA-256.");
      gone.throwIfAborted();
      const stream = openStream("\n", gone);
      const tab: Tab = { post: (message) => stream.write(`${JSON.stringify(message)}\n`), gone };
      const tabs = byHash.get(hash) ?? new Set();
      byHash.set(hash, tabs.add(tab));
      gone.addEventListener("abort", () => tabs.delete(tab));
      return { status: 200, headers: INERT_HEADERS, body: stream.body };
    },
    takeReply(body) {
      const reply = parseJson(body);
      if (!isObject(reply) || !isObject(reply.answer)) return textReply(400, "That is no reply.");
      const { id, answer } = reply as unknown as FromTab;
      waiting.get(id)?.(answer);
      return textReply(200, "");
    },
    reach(token) {
      const tabs = byHash.get(createHash("sha256").update(token).digest("hex"));
      if (!tabs) return undefined;
      return async (request, signal) => {
        const newest = [...tabs].at(-1);
        return newest ? ask(newest, request, signal) : fail(NO_TAB);
      };
    },
    isEmpty: () => [...byHash.values()].every(({ size }) => size === 0),
  };
}
