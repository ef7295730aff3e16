import type { FileInfo } from "whittle";
import { type FilePart, type Part, sourcesAfterEdit, textOf } from "../../domain";
import { ok } from "../../lib";
import type { Store } from "../../store";
import { openWorkspace } from "../../tools";
import type { Sandboxes } from "../../tools/sandbox";
import { sizeProblem } from "../drafts/message-size";
import type { Extension } from "../loop/seams";
import { createHookFinder, passAfter } from "./hook-runner";
import { messagesOf, withMessages } from "./request-texts";
import { IS_SAFE_MODE } from "./safe-mode";

export function fileInfo({ name, mime, size, fileId }: FilePart): FileInfo {
  return { name, type: mime, size, id: fileId };
}

/** The hooks of the user's modules. It must be the last extension, so that they see all that is sent. */
export function moduleHooks(store: Store, sandboxes: () => Promise<Sandboxes>): Extension {
  if (IS_SAFE_MODE) return {};
  const find = createHookFinder(store, sandboxes);
  return {
    async beforeSend({ chatId, setup, without, ...typed }) {
      let { text, files } = typed;
      const changedBy: string[] = [];
      for (const hook of await find("beforeSend", setup.projectId, without)) {
        const given = files;
        const workspace = openWorkspace(store, () => Promise.resolve(given));
        const changes = await hook.run({ chatId, text, files: given.map(fileInfo) }, workspace);
        if (!changes.ok) throw hook.stop(changes.error);
        const { text: next = text, files: kept } = changes.value;
        const isKept = (file: FilePart): boolean =>
          kept?.some(({ name, id }) => name === file.name && id === file.fileId) ?? true;
        files = given.filter(isKept);
        if (next === text && files.length === given.length) continue;
        const problem =
          next.trim() || files.length > 0 ? sizeProblem(next) : "It left nothing to send.";
        if (problem) throw hook.stop(problem);
        text = next;
        changedBy.push(hook.title);
      }
      if (changedBy.length === 0) return;
      const taken = typed.files.filter((file) => !files.includes(file));
      const hooked = { changedBy, text: typed.text, ...(taken.length > 0 && { files: taken }) };
      return { text, files, hooked };
    },

    async beforeRequest({ purpose, chat, projectId = chat?.projectId, without, request }) {
      let { system, turns } = request;
      const hooks = await find("beforeRequest", projectId, without);
      for (const hook of hooks) {
        const { model } = request;
        const messages = messagesOf(turns);
        const changes = await hook.run({ chatId: chat?.id, purpose, model, system, messages });
        if (!changes.ok) throw hook.stop(changes.error);
        const next = changes.value.messages
          ? withMessages(turns, changes.value.messages)
          : ok(turns);
        if (!next.ok) throw hook.stop(next.error);
        [system, turns] = [changes.value.system ?? system, next.value];
      }
      return hooks.length > 0 ? { request: { ...request, system, turns } } : undefined;
    },

    async beforeCall({ chat, tool, args, refusal, askUser }) {
      if (refusal !== undefined) return;
      for (const hook of await find("beforeCall", chat.projectId)) {
        const { title } = hook;
        const event = { chatId: chat.id, name: tool.name, args };
        let changes = await hook.run(event);
        while (!changes.ok) {
          const answer = await askUser({ kind: "hook-failed", title, cause: changes.error });
          if (answer?.choice === "retry") changes = await hook.run(event);
          else if (answer?.choice === "without") changes = ok({});
          else
            return { refusal: `The call was not run, because the user's hook "${title}" failed.` };
        }
        const { refuse } = changes.value;
        if (refuse !== undefined)
          return { refusal: `The user's hook "${title}" refused this call. ${refuse}`.trim() };
      }
    },

    async afterCall({ chat, tool, args, result }) {
      const event = { chatId: chat.id, name: tool.name, args, ok: result.ok, text: result.text };
      const changes = await passAfter(await find("afterCall", chat.projectId), event);
      return changes && { result: { ...result, ...changes } };
    },

    async afterAnswer({ chat, answer, parts }) {
      const hooks = await find("afterAnswer", chat.projectId);
      const lastCall = parts.findLastIndex(({ type }) => type === "call");
      const closing = parts.filter((part, at) => at > lastCall && part.type === "text");
      const [first] = closing;
      if (hooks.length === 0 || !first) return;
      const event = { chatId: chat.id, model: answer.model ?? "", text: textOf(closing) };
      const changes = await passAfter(hooks, event);
      if (!changes || changes.text === event.text) return changes && { hooked: changes.hooked };
      const { text, hooked } = changes;
      const whole: Part = {
        type: "text",
        text,
        round: first.round,
        ...sourcesAfterEdit(closing, text),
      };
      const others = parts.filter((part) => part === first || !closing.includes(part));
      return { parts: others.map((part) => (part === first ? whole : part)), hooked };
    },
  };
}
