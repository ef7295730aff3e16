import * as z from "zod/mini";
import { type CodedPhrase, phraseSchema } from "./phrases/phrase";
import type { Infer } from "./tables/record";

export type FailureKind =
  | "no-model"
  | "no-image-model"
  | "provider-off"
  | "needs-update"
  | "bad-key"
  | "locked"
  | "no-credit"
  | "rate-limit"
  | "unknown-model"
  | "context-too-long"
  | "bad-request"
  | "server-down"
  | "cors"
  | "mixed-content"
  | "local-network"
  | "offline"
  | "cut-off"
  | "limit"
  | "handler"
  | "device"
  | "hook"
  | "other";

/** Why an answer or a request failed: what happened, the other side's own words, and what to do. */
export type Failure = {
  kind: FailureKind;
  message: CodedPhrase;
  detail?: string;
  fix?: CodedPhrase;
  status?: number;
};

/** A failure on a message. An earlier version stored sentences, and a later one may add kinds. */
export const storedFailureSchema = z.looseObject({
  kind: z.string(),
  message: phraseSchema,
  detail: z.optional(z.string()),
  fix: z.optional(phraseSchema),
  status: z.optional(z.number()),
});
export type StoredFailure = Infer<typeof storedFailureSchema>;
