import { describeMatches } from "../../finding";
import { type Builtin, takes, textParameter } from "../builtin";

export const findTools: Builtin = {
  name: "find_tools",
  description:
    "Searches this chat's further tools, and loads those that match, so that you can call them. " +
    "Use it before you say that you cannot do something.",
  parameters: takes({
    query: textParameter("A few words for what you want to do, or the names of tools"),
  }),
  automatic: true,
  sandboxed: false,
  async run({ query }, { findableTools }) {
    const tools = await findableTools?.();
    return tools?.size
      ? { ok: true, text: describeMatches(String(query), tools) }
      : { ok: true, text: "This chat has no further tools." };
  },
};
