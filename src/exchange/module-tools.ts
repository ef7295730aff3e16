import type { ToolModule } from "../domain";
import { compileStored } from "../tools/modules";

/** The module with the tools that its source really has, whatever the record claimed. */
export async function withTrueTools(module: ToolModule): Promise<ToolModule> {
  const compilation = await compileStored(module);
  const { tools = [], about } = compilation.ok ? compilation.value : {};
  return { ...module, tools, about };
}
