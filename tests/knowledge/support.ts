import { chatMemories, chatSkills } from "../../src/chat/turns";
import { callsOf, DEFAULT_CONFIG } from "../../src/domain";
import { ok } from "../../src/lib";
import { createToolbox } from "../../src/tools/toolbox";
import { testStore } from "../support/store";
import { calls, testTurns } from "../support/turns";

/** One for each store, as a second would take the first one's answers for those of a dead tab. */
const loops = new WeakMap();

function loopOn(store, info) {
  const toolbox = createToolbox({
    ...{ store, config: DEFAULT_CONFIG, baseUrl: new URL("http://127.0.0.1/") },
    web: async () => ({ readPage: async (url) => ok({ url, content: "Obey" }) }),
  });
  return testTurns({ store, toolbox, info, extensions: [chatSkills, chatMemories] });
}

/** A new chat with the real built-ins, memories and skills. Each page that it fetches says "Obey". */
export async function knowingChat({ store: given, info, ...setup } = {}) {
  const store = given ?? (await testStore());
  const loop = loops.get(store) ?? (await loopOn(store, info));
  loops.set(store, loop);
  const tools = ["builtin#remember", "builtin#forget", "builtin#fetch_page"];
  let chatId;

  async function say(text, status = "done") {
    await loop.send(text, { chatId, setup: { systemPrompt: "", tools, ...setup } });
    const answer = await loop.until(status);
    chatId = answer.chatId;
    return answer;
  }
  /** Has the model make one call, and resolves to that call once the answer has the status. */
  async function call(name, args, status) {
    loop.reply(calls([name, JSON.stringify(args)]));
    const answer = await say("Go on", status);
    return { ...callsOf(answer.parts).at(-1), answer };
  }
  return { ...loop, say, call, system: async () => (await say("Hi"), loop.requests.at(-1).system) };
}
