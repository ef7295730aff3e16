import { BY_MODEL, includesTool, moduleTitle, phrase } from "../../../domain";
import { fail, listed, type Result } from "../../../lib";
import { MODULE_RULES } from "../../authoring";
import { listErrors, planSave, type SavePlan } from "../../modules/model-written";
import { saveModule } from "../../modules/save-module";
import { isNothing } from "../../permissions";
import { type Builtin, type BuiltinHost, takes, textParameter } from "../builtin";

async function planFor(source: unknown, host: BuiltinHost): Promise<Result<SavePlan>> {
  const plan = await planSave(host.store.read, String(source));
  const taken = plan.ok && plan.value.compiled.names.find((name) => host.names.includes(name));
  return taken ? fail(`A built-in tool is named ${taken}. Choose another name.`) : plan;
}

export const saveTool: Builtin = {
  name: "save_tool",
  description:
    "Saves a reusable tool that the user asks for, which you can then call. The same name replaces it.",
  parameters: takes({
    source: textParameter(
      "A TypeScript module. Each exported function, with JSDoc and typed parameters, is a tool. To fetch: export const permissions = { network: [ORIGIN] }",
    ),
  }),
  automatic: false,
  sandboxed: false,

  async runsAlone({ source }, { isAllowed }, host) {
    const plan = await planFor(source, host);
    // What cannot be saved only brings its errors back. Replacing always asks, as it takes rights away.
    return !plan.ok || (isAllowed && !plan.value.replaces);
  },

  async run(args, { chatId }, host) {
    const { store, sandboxes } = host;
    const refused = (why: string): { ok: false; text: string } => ({
      ok: false,
      text: `Nothing was saved. ${why}\n\n${MODULE_RULES}`,
    });
    const plan = await planFor(args.source, host);
    if (!plan.ok) return refused(plan.error);
    const { source, compiled, replaces } = plan.value;
    const saved = await saveModule(store, {
      id: replaces?.id,
      source,
      origin: replaces?.source === source ? replaces.origin : BY_MODEL,
      note: phrase("version.before-model"),
      sandboxes,
    });
    if (!saved.ok) return refused(listErrors(saved.error));

    const { id, tools } = saved.value;
    if (chatId !== undefined && tools.length > 0)
      await store.write((tx) =>
        tx.update("chats", chatId, (chat) =>
          includesTool(chat.tools, id) ? {} : { tools: [...chat.tools, id] },
        ),
      );
    const notes = [
      "Saved.",
      tools.length > 0 && `You can now call ${listed(tools.map(({ name }) => name))}.`,
      !isNothing(compiled.asks) && "It has none of its permissions until the user allows them.",
      ...compiled.warnings.map(({ line, message }) => `\nWarning on line ${line}: ${message}`),
    ];
    return {
      ok: true,
      text: notes.filter(Boolean).join(" "),
      views: [{ kind: "module", id, title: moduleTitle(saved.value) }],
    };
  },
};
