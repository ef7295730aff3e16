import { BUILTIN_OWNER, toolRef } from "../domain";
import { DEMO_MODEL } from "../providers";
import { sampleSales } from "./sample-sales";
import type { Services } from "./services";

const TOOLS = ["run_sql", "render_chart", "read_file"].map((name) => toolRef(BUILTIN_OWNER, name));

/** Starts a chat in which the scripted model works on a real file with real tools, and resolves to its id. */
export async function startDemo({ store, turns }: Services): Promise<string> {
  const file = await sampleSales(store);
  const { chatId } = await (
    await turns()
  ).send({
    chatId: undefined,
    setup: {
      systemPrompt: "",
      tools: [],
      standard: { tools: TOOLS, note: true },
      model: DEMO_MODEL,
    },
    text: "Total these sales by region, chart them, and give me the totals as a file.",
    files: [file],
    recipient: { to: "models", models: [DEMO_MODEL] },
  });
  return chatId;
}
