import type { ReactNode } from "react";
import { Redirect } from "wouter";
import { chatPath } from "../../domain";
import { useLoaded, useServices } from "../kit/services";
import { MissingChat } from "./chat-screen";

/** Makes the copy and gives way to it, so that neither Back nor a reload makes another. */
export function ForkScreen({
  chatId,
  messageId,
}: {
  chatId: string;
  messageId?: string;
}): ReactNode {
  const { turns } = useServices();
  const fork = useLoaded(
    async () => ({ id: await (await turns()).fork(chatId, messageId) }),
    [turns, chatId, messageId],
  );
  if (!fork) return null;
  return fork.id ? <Redirect to={chatPath(fork.id)} replace /> : <MissingChat />;
}
