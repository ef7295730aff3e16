import * as z from "zod/mini";
import type { Infer } from "./tables/record";

/** What an answer draws on: a page (`url`), a file (`fileName`) or a message (`chatId`). */
export const sourceSchema = z.looseObject({
  /** As it arrived. Only an http or https address is ever made a link. */
  url: z.optional(z.string()),
  /** The file's path in the chat's workspace, or its name at the provider. */
  fileName: z.optional(z.string()),
  /** From 1. */
  page: z.optional(z.number()),
  chatId: z.optional(z.string()),
  messageId: z.optional(z.string()),
  title: z.optional(z.string()),
  /** The source's own words, as plain text. In a citation, those that support the claim. */
  passage: z.optional(z.string()),
  /** When it was published, in the words of whoever found it. */
  date: z.optional(z.string()),
  /**
   * The number by which the model knows it. With 2 here, each `[2]` in the prose of the same
   * message is a mark for this source, and needs no citation.
   */
  label: z.optional(z.number()),
});
export type Source = Infer<typeof sourceSchema>;

/** A span of one text part, and one source for it. A claim with two sources has two citations. */
export const citationSchema = z.looseObject({
  /** In UTF-16 units, so that `text.slice(start, end)` is the claim. The mark is drawn at `end`. */
  start: z.number(),
  end: z.number(),
  source: sourceSchema,
  /** The span is the writer's own mark, such as `([a.org](https://a.org))`, and ours takes its place. */
  replaces: z.optional(z.boolean()),
});
export type Citation = Infer<typeof citationSchema>;

/**
 * Something that a provider did by itself on the way to its answer. It is stored on a reasoning
 * part with no text, whose `providerData` holds the blocks that must go back.
 */
export const stepSchema = z.looseObject({
  /** `search`, `read` for a page that it opened, or `code` for a run of its own code tool. */
  action: z.string(),
  queries: z.optional(z.array(z.string())),
  /** What the search found, or the page that was read. They are listed under the step alone. */
  sources: z.optional(z.array(sourceSchema)),
  code: z.optional(z.string()),
  output: z.optional(z.string()),
  /** The provider's own word for why it failed, such as `max_uses_exceeded`. */
  error: z.optional(z.string()),
});
export type Step = Infer<typeof stepSchema>;
