import * as z from "zod/mini";
import { defineSetting, LIMITS, type Memory } from "../domain";
import { fail, newId, ok, type Result } from "../lib";
import type { Reader, Store } from "../store";
import { keepWordings } from "./versions";

const HANDLE_CHARS = 6;

/** Off, no memory joins a request and none is saved. It stays on the device, so that no file can switch it on. */
export const memoryIsOn = defineSetting("local", "memoryIsOn", z.boolean(), true);

/** The short id by which a model knows a memory. */
export function memoryHandle({ id }: Pick<Memory, "id">): string {
  return id.slice(-HANDLE_CHARS).replace(/\W/g, "_");
}

const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

/** A memory as a model reads it. */
export function memoryLine(memory: Memory): string {
  return `[${memoryHandle(memory)}] ${oneLine(memory.text)}`;
}

/** The result of the call that saved the memory. */
export function rememberedText(memory: Memory): string {
  return `Remembered: ${memoryLine(memory)}`;
}

/** Those that are not in the trash, the newest first. */
export async function listedMemories(read: Reader): Promise<Memory[]> {
  return (await read.all("memories"))
    .filter(({ trashedAt }) => trashedAt === undefined)
    .sort((a, b) => b.createdAt - a.createdAt);
}

/** Those that are on and hold in a chat of the project, or of none. The project's own come first. */
export function memoriesFor(listed: readonly Memory[], projectId: string | undefined): Memory[] {
  const on = listed.filter(({ isOn }) => isOn);
  const general = on.filter((memory) => memory.projectId === undefined);
  return projectId ? [...on.filter((one) => one.projectId === projectId), ...general] : general;
}

function checked(typed: string): Result<string> {
  const text = oneLine(typed);
  if (!text) return fail("A memory needs some text.");
  return text.length > LIMITS.memoryChars
    ? fail(
        `A memory can have at most ${LIMITS.memoryChars} characters, and this has ${text.length}. Keep it to one short fact.`,
      )
    : ok(text);
}

/** Stores a memory that is on. If one with these words already holds there, that one stays as it is. */
export async function addMemory(
  store: Store,
  fields: Pick<Memory, "text" | "projectId" | "savedIn">,
): Promise<Result<{ memory: Memory; isNew: boolean }>> {
  const text = checked(fields.text);
  if (!text.ok) return text;
  return store.write(async (tx) => {
    const same = (await listedMemories(tx)).find(
      (memory) =>
        memory.text.toLowerCase() === text.value.toLowerCase() &&
        [undefined, fields.projectId].includes(memory.projectId),
    );
    const memory =
      same ?? (await tx.put("memories", { ...fields, id: newId(), text: text.value, isOn: true }));
    return ok({ memory, isNew: !same });
  });
}

export async function editMemory(
  store: Store,
  id: string,
  { text: typed, projectId }: Pick<Memory, "text" | "projectId">,
): Promise<Result<undefined>> {
  const text = checked(typed);
  if (!text.ok) return text;
  return store.write(async (tx) => {
    const before = await tx.get("memories", id);
    if (!before) return fail("This memory has been deleted meanwhile.");
    if (before.text !== text.value) await keepWordings(tx, id, [{ text: before.text }]);
    await tx.update("memories", id, { text: text.value, projectId });
    return ok(undefined);
  });
}

export function switchMemories(store: Store, ids: readonly string[], isOn: boolean): Promise<void> {
  return store.write(async (tx) => {
    for (const id of ids) await tx.update("memories", id, { isOn });
  });
}
