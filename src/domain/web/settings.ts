import * as z from "zod/mini";
import { type Config, SEARCH_KINDS, type SearchService } from "../site/config";
import { defineSetting } from "../tables/setting";

const choicesSchema = z.object({
  /** The Web switch. Unset leaves it to `config.json`. */
  on: z.optional(z.boolean()),
  /** Unset leaves it to `config.json`. */
  service: z.optional(z.object({ kind: z.enum(SEARCH_KINDS), url: z.optional(z.string()) })),
  /** The service searches even for a model whose provider could. */
  serviceOnly: z.optional(z.boolean()),
  /** Those of whom the user has been told that they see the queries. */
  told: z.optional(z.array(z.string())),
  /** Where `fetch_page` may go without asking, each with its port if that is not the usual one. */
  hosts: z.optional(z.array(z.string())),
});
export type WebChoices = z.infer<typeof choicesSchema>;

export const webChoices = defineSetting<WebChoices>("local", "web", choicesSchema, {});

export function isWebOn({ on }: WebChoices, { webSearch }: Config): boolean {
  return on ?? webSearch !== undefined;
}

export function searchServiceOf(choices: WebChoices, config: Config): SearchService | undefined {
  return choices.service ?? config.webSearch;
}
