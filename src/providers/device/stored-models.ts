import * as z from "zod/mini";
import { defineSetting, type Failure, type Infer, type ModelRef, phrase } from "../../domain";
import { fail, ok, type Result } from "../../lib";
import type { Store, Writer } from "../../store";
import { type ListedModel, modelList } from "../models/model-settings";
import { DEVICE } from "./provider";

/** Room for a few pages and two tools. Its cache takes up to 1 GB with the models that are suggested. */
const USUAL_CONTEXT_TOKENS = 8192;
const CONTEXT_SIZES = [2048, 4096, 8192, 16_384, 32_768];

const fileSchema = z.object({
  name: z.string(),
  bytes: z.number(),
  /** Unset for a file that the user picked. */
  url: z.optional(z.string()),
  /** As the hub states it: a SHA-256 or, for a small file, Git's SHA-1. */
  hash: z.optional(z.string()),
});
export type ModelFile = Infer<typeof fileSchema>;

const factsSchema = z.object({
  /** The context that it was trained for. */
  mostTokens: z.number(),
  /** Its chat template has a place for tools. */
  tools: z.boolean(),
  /** Its chat template has a switch for reasoning. */
  thinks: z.boolean(),
});
export type ChatFacts = Infer<typeof factsSchema>;

const modelSchema = z.object({
  /** It also names the folder of its files. */
  id: z.string(),
  name: z.string(),
  use: z.enum(["chat", "embedding", "dictation"]),
  /** Unset for a file that the user picked. */
  repository: z.optional(z.string()),
  files: z.array(fileSchema),
  /** Every file is whole and was checked. */
  ready: z.boolean(),
  facts: z.optional(factsSchema),
  contextTokens: z.optional(z.number()),
});
export type DeviceModel = Infer<typeof modelSchema>;

/** The models on this device, unfinished downloads included. */
export const deviceModels = defineSetting("local", "deviceModels", z.array(modelSchema), []);

export function refOf({ id }: DeviceModel): ModelRef {
  return `${DEVICE.id}/${id}`;
}

export function bytesOf(files: readonly { bytes: number }[]): number {
  return files.reduce((sum, { bytes }) => sum + bytes, 0);
}

export function contextOf({ contextTokens, facts }: DeviceModel): number {
  return contextTokens ?? Math.min(USUAL_CONTEXT_TOKENS, facts?.mostTokens ?? Infinity);
}

export function contextSizes(model: DeviceModel): number[] {
  const fitting = CONTEXT_SIZES.filter((size) => size <= (model.facts?.mostTokens ?? 0));
  return [...new Set([...fitting, contextOf(model)])].sort((a, b) => a - b);
}

/** The model as any provider would list it. */
export function listingOf(model: DeviceModel): ListedModel {
  const { id, name, use, facts } = model;
  if (use !== "chat") return { id, name, notForChat: true, purpose: use };
  return {
    id,
    name,
    contextTokens: contextOf(model),
    tools: facts?.tools,
    reasoning: facts?.thinks,
    efforts: facts?.thinks ? ["none", "high"] : undefined,
    vision: false,
    pdf: false,
    audio: false,
  };
}

/** Changes, adds or, with `undefined`, removes one model, and keeps the provider's list in step. */
export async function changeModel(
  tx: Writer,
  id: string,
  change: (stored: DeviceModel | undefined) => DeviceModel | undefined,
): Promise<void> {
  const models = [...(await tx.setting(deviceModels))];
  const index = models.findIndex((model) => model.id === id);
  const changed = change(models[index]);
  models.splice(index < 0 ? models.length : index, 1, ...(changed ? [changed] : []));
  await tx.set(deviceModels, models);
  const listed = models.filter(({ ready }) => ready).map(listingOf);
  await tx.set(modelList(DEVICE.id), { fetchedAt: Date.now(), models: listed });
}

export function absent(name: string): Failure {
  return { kind: "device", message: phrase("device.absent", { name }), fix: phrase("device.add") };
}

export async function readyModel(
  store: Store,
  id: string,
  use: DeviceModel["use"],
): Promise<Result<DeviceModel, Failure>> {
  const model = (await store.read.setting(deviceModels)).find((stored) => stored.id === id);
  return model?.ready && model.use === use ? ok(model) : fail(absent(id));
}
