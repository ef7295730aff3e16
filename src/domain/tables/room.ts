import * as z from "zod/mini";
import { ok } from "../../lib";
import { idSchema, type Infer, jsonObjectSchema, recordFields } from "./record";
import { laterCopy, noFiles, type Table } from "./table";

/** Starts the id of the one record of a room that is not part of its log. */
export const ROOM_SEAT = "seat:";

const roomRecordSchema = z.looseObject({
  ...recordFields,
  chatId: idSchema,
  /** Only `rooms/` reads it. */
  value: jsonObjectSchema,
});

/** What this device keeps while a chat is live: its keys and the room's log. None of it travels. */
export const rooms: Table<Infer<typeof roomRecordSchema>> = {
  schema: roomRecordSchema,
  indexes: ["chatId"],
  goes: [],
  noun: null,
  files: noFiles,
  merge: { chatId: "latest", value: "latest" },
  fromOutside: ok,
  restore: laterCopy,
  owns: [],
  trash: null,
  search: null,
};
