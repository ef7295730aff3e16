import { BUILTIN_OWNER, toolRef } from "../domain";
import { DEMO_MODEL } from "../providers";
import { storeFile } from "../library";
import type { Services } from "./services";

const ROWS = 30_000;
const REGIONS = ["North", "South", "East", "West", "Online"];
const PRODUCTS: [name: string, price: number][] = [
  ["Carving knife", 34.5],
  ["Gouge", 27],
  ["Strop", 12.9],
  ["Lime block", 6.4],
];
const TOOLS = ["run_sql", "render_chart", "read_file"].map((name) => toolRef(BUILTIN_OWNER, name));

/** A year of made-up orders, the same each time. */
function salesCsv(): string {
  let seed = 1;
  const next = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const rows = Array.from({ length: ROWS }, (_, index) => {
    const day = new Date(Date.UTC(2025, 0, 1 + Math.floor((index * 365) / ROWS)));
    const region = REGIONS[Math.floor(next() ** 1.4 * REGIONS.length)];
    const [product, price = 0] = PRODUCTS[Math.floor(next() * PRODUCTS.length)] ?? [];
    const amount = price * (1 + Math.floor(next() * 4));
    return [day.toISOString().slice(0, 10), region, product, amount.toFixed(2)].join();
  });
  return ["date,region,product,amount", ...rows, ""].join("\n");
}

/** Starts a chat in which the scripted model works on a real file with real tools, and resolves to its id. */
export async function startDemo({ store, turns }: Services): Promise<string> {
  const file = await storeFile(store, "sales.csv", new Blob([salesCsv()]));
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
