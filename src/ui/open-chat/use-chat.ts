import { useCallback, useEffect, useMemo, useSyncExternalStore } from "react";
import {
  changeChat,
  createThread,
  type DraftSession,
  standardForNewChat,
  type Thread,
  type ThreadState,
} from "../../chat";
import {
  type Chat,
  type ChatSetup,
  defaultSystemPrompt,
  type ModelRef,
  type Project,
} from "../../domain";
import type { ModelInfo } from "../../providers";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices, useSetting } from "../kit/services";
import { openChat } from "./open-chat";

/** The chat on screen, stored or not yet. */
export interface ChatView {
  thread: Thread | undefined;
  /** Undefined for a new chat, and while a stored one loads. */
  state: ThreadState | undefined;
  chat: Chat | undefined;
  setup: ChatSetup;
  change: (patch: Partial<ChatSetup>) => void;
  project: Project | undefined;
  /** The chat's own, else its project's, else the default. Null while that is being looked up. */
  model: ModelRef | undefined | null;
  info: ModelInfo | undefined;
}

const NOTHING = { get: () => undefined, subscribe: () => () => undefined };

/** Facts about the model can need a large catalogue, so they wait until the screen is `warm`. */
export function useChat(id: string | undefined, draft: DraftSession, warm: boolean): ChatView {
  const services = useServices();
  const { store, activity, models } = services;
  const thread = useMemo(
    () => (id ? createThread(store, activity, id) : undefined),
    [store, activity, id],
  );
  useEffect(() => thread?.open(), [thread]);
  const source = thread?.state ?? NOTHING;
  const state = useSyncExternalStore(source.subscribe, source.get);
  if (state instanceof Error) throw state;
  const chat = state?.chat;

  const chosen = useSyncExternalStore(draft.content.subscribe, () => draft.content.get().setup);
  const [systemPrompt] = useSetting(defaultSystemPrompt);
  const offered = useLive(
    async () => (id ? undefined : standardForNewChat(services)),
    [services, id],
  );
  const setup = useMemo(
    (): ChatSetup => ({
      systemPrompt: (chat ?? chosen)?.systemPrompt ?? systemPrompt,
      tools: (chat ?? chosen)?.tools ?? [],
      standard: id ? chat?.standard : (chosen?.standard ?? offered),
      model: (chat ?? chosen)?.model,
      params: (chat ?? chosen)?.params,
      projectId: (chat ?? chosen)?.projectId,
      temporary: store.isTemporary || undefined,
    }),
    [store, id, chat, chosen, systemPrompt, offered],
  );
  const change = useCallback(
    (patch: Partial<ChatSetup>) => {
      if (id) attempt(changeChat(store, id, patch));
      else draft.change({ setup: { ...draft.content.get().setup, ...patch } });
    },
    [store, id, draft],
  );
  useEffect(() => {
    openChat.set({ id, setup, change });
    return () => openChat.set(undefined);
  }, [id, setup, change]);

  const { projectId } = setup;
  const found = useLive(() => store.read.get("projects", projectId ?? ""), [store, projectId]);
  const project = found?.trashedAt === undefined ? found : undefined;
  const fallback = useLive(async () => ({ model: await models.defaultModel() }), [models]);
  const model = setup.model ?? project?.model ?? (fallback ? fallback.model : null);
  const info = useLive(
    async () => (model && warm ? models.info(model) : undefined),
    [models, model, warm],
  );

  return { thread, state, chat, setup, change, project, model, info };
}
