import type { Store } from "../store";

/** Sets one tool's "Run automatically" flag on the module or MCP server that has it. */
export async function storeAutoRun(
  store: Store,
  table: "modules" | "mcpServers",
  id: string,
  name: string,
  on: boolean,
): Promise<void> {
  await store.write((tx) =>
    tx.update(table, id, ({ autoRun }) => ({
      autoRun: [...autoRun.filter((other) => other !== name), ...(on ? [name] : [])],
    })),
  );
}
