import { DEMO_MODEL } from "../providers";
import { saveModule } from "../tools/modules";
import type { Services } from "./services";

const MODULE_ID = "demo-word-stats";

const SOURCE = `import { table } from "whittle";

/**
 * The most frequent words in a text.
 * @param text Any text
 * @param top How many words to list
 */
export function word_stats(text: string, top = 4) {
  const counts = new Map<string, number>();
  for (const word of text.toLowerCase().match(/\\p{L}+/gu) ?? [])
    counts.set(word, (counts.get(word) ?? 0) + 1);
  const rows = [...counts].map(([word, count]) => ({ word, count }));
  return table(rows.sort((a, b) => b.count - a.count).slice(0, top));
}
`;

const PROMPT =
  "Count the words: cut with the grain, cut away from the hand, and keep the knife sharp.";

/** Starts a chat with the scripted model and a real tool, and resolves to its id. */
export async function startDemo({ store, turns }: Services): Promise<string> {
  const existing = await store.read.get("modules", MODULE_ID);
  if (!existing || existing.trashedAt !== undefined)
    await saveModule(store, { id: MODULE_ID, source: existing?.source ?? SOURCE });
  const { chatId } = await (
    await turns()
  ).send({
    chatId: undefined,
    setup: { systemPrompt: "", tools: [MODULE_ID], model: DEMO_MODEL },
    text: PROMPT,
    files: [],
    recipient: { to: "models", models: [DEMO_MODEL] },
  });
  return chatId;
}
