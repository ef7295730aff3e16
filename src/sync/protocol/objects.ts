import * as z from "zod/mini";
import { jsonObjectSchema, type RecordState, UNVETTED } from "../../domain";
import {
  type Bytes,
  parseJson,
  parseWithBytes,
  seal,
  stringifyWithBytes,
  unseal,
  utf8,
} from "../../lib";
import type { Remote } from "../storage/remote";
import { FORMAT_VERSION, refuseNewer } from "./header";
import type { Keys } from "./keys";

const stateSchema = z.object({
  table: z.string(),
  key: z.string(),
  stamps: z.object({
    base: z.string(),
    fields: z.record(z.string(), z.string()),
    stamp: z.string(),
    deleted: z.optional(z.literal(true)),
    life: z.optional(z.int()),
    seen: z.optional(z.array(z.string())),
    dots: z.optional(z.record(z.string(), z.array(z.array(z.string())))),
  }),
  record: z.optional(jsonObjectSchema),
});

/** A segment, or a part of a snapshot. */
export const statesSchema = z.object({ version: z.number(), states: z.array(stateSchema) });
export type Segment = z.infer<typeof statesSchema>;

const TABLES_OF_VERSION_1 = [
  ...["chats", "messages", "modules", "prompts", "moduleValues", "versions", "projects"],
  ...["providers", "mcpServers", "handlers", "settings", "drafts", "local", "foreign"],
];

/** Version 1 could get a record of any other table only from a file, and did not mark it. */
export function statesIn({ version, states }: Segment): RecordState[] {
  return states.map((state) =>
    version === 1 && state.record && !TABLES_OF_VERSION_1.includes(state.table)
      ? { ...state, record: { ...state.record, [UNVETTED]: "backup" } }
      : state,
  );
}

export const manifestSchema = z.object({
  parts: z.int().check(z.gte(0)),
  replaces: z.array(z.string()),
  /** Whether it holds nothing but what the log had, so a device that read all it replaces may pass it by. */
  skippable: z.boolean(),
});
export type Manifest = z.infer<typeof manifestSchema>;

export type Unreadable = "missing" | "damaged";

/** Compressed, encrypted JSON. Each object is bound to its path, so it cannot pass for another. */
export interface Objects {
  read<T extends object>(path: string, schema: z.ZodMiniType<T>): Promise<T | Unreadable>;
  write(path: string, value: object): Promise<void>;
}

export function createObjects(remote: Remote, keys: Keys): Objects {
  return {
    async read(path, schema) {
      const sealed = await remote.get(path);
      if (!sealed) return "missing";
      const packed = await unseal(keys.content, sealed, path);
      if (!packed) return "damaged";
      const plain = await through(new DecompressionStream("gzip"), packed);
      const text = new TextDecoder().decode(plain);
      // Version 1 had no bytes, so nothing in it is escaped.
      const value = text.startsWith('{"version":1,') ? parseJson(text) : parseWithBytes(text);
      refuseNewer(value);
      return schema.safeParse(value).data ?? "damaged";
    },
    async write(path, value) {
      const plain = utf8(stringifyWithBytes({ version: FORMAT_VERSION, ...value }));
      const packed = await through(new CompressionStream("gzip"), plain);
      await remote.put(path, await seal(keys.content, packed, path));
    },
  };
}

async function through(
  codec: CompressionStream | DecompressionStream,
  bytes: Bytes,
): Promise<Bytes> {
  const output = new Blob([bytes]).stream().pipeThrough(codec);
  return new Uint8Array(await new Response(output).arrayBuffer());
}
