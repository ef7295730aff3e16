import { expect, test } from "vitest";
import { findTools } from "../../src/tools/builtins/catalog/find-tools";
import { describeMatches, namesFound } from "../../src/tools/finding";
import { calls, says, testTurns } from "../support/turns";

const THINGS = "invoice customer refund ticket branch commit event contact album playlist".split(
  " ",
);
const VERBS = "create delete list update archive restore export share rename count".split(" ");
const MANY = ["Shop", "Desk", "Lab"].flatMap((group) =>
  THINGS.flatMap((thing) =>
    VERBS.map((verb) => ({
      ref: `mcp:${group}#${group.toLowerCase()}_${verb}_${thing}`,
      group,
      description: `Lets you ${verb} a ${thing}.`,
      parameters: { type: "object", properties: { id: { type: "string" } } },
      autoRun: true,
      run: () => `${verb}d`,
    })),
  ),
);
const OWN = { ref: "module#greet", group: "Your tools", run: () => "Hello" };
const namesIn = (request) => request.tools.map(({ name }) => name);

async function chatWith(tools, info) {
  const finder = { ...findTools, ref: "builtin#find_tools", autoRun: true };
  const turns = await testTurns({ tools: [...tools, finder], info });
  const byName = new Map(turns.listed.slice(0, -1).map((tool) => [tool.name, tool]));
  turns.listed.at(-1).run = ({ query }) => describeMatches(query, byName);
  return turns;
}

test("of 300 tools the first request lists none, and the model loads those that it needs", async () => {
  const { send, until, reply, requests, listed } = await chatWith([OWN, ...MANY]);
  reply(
    calls(["find_tools", '{"query":"refunding invoices in the shop: delete"}']),
    calls(["shop_delete_invoice"], ["lab_count_album"]),
    says("Gone."),
  );
  await send("Delete it");
  const { parts } = await until("done");

  const whole = listed.map(({ name, description, parameters }) => ({
    name,
    description,
    parameters,
  }));
  expect(JSON.stringify(requests[0]).length).toBeLessThan(JSON.stringify(whole).length / 5);
  expect(namesIn(requests[0])).toEqual(["greet", "find_tools"]);
  expect(requests[0].tools[1].description).toMatch(/"Desk" \(100 tools\), such as desk_/);
  expect(namesIn(requests[1])).toContain("shop_delete_invoice");
  expect(namesIn(requests[1])).toHaveLength(10);
  // One that is called by its name runs without having been found, and is listed from then on.
  expect(parts.slice(1, 3).map(({ result }) => result.text)).toEqual(["deleted", "countd"]);
  expect(namesIn(requests[2])).toEqual([...namesIn(requests[1]), "lab_count_album"]);
});

test("however often the model searches, the oldest matches give way", async () => {
  const { send, until, reply, requests } = await chatWith(MANY);
  reply(...THINGS.map((thing) => calls(["find_tools", JSON.stringify({ query: thing })])));
  await send("Look around");
  await until("done");
  expect(namesIn(requests.at(-1))).toHaveLength(41);
  expect(namesIn(requests.at(-1)).join()).toMatch(/playlist/);
  expect(namesIn(requests.at(-1)).join()).not.toMatch(/invoice/);
});

test("a forced tool is listed", async () => {
  const { send, until, requests } = await chatWith(MANY);
  await send("Go", { recipient: { to: "models", models: ["p/m"], forceTool: MANY[150].ref } });
  await until("done");
  expect(namesIn(requests[0])).toEqual(["find_tools", "desk_create_commit"]);
});

test.each([
  [undefined, 80],
  [{ contextTokens: 8000 }, 1],
])("with the model %j, 80 tools are sent as %i", async (info, count) => {
  const { send, until, requests } = await chatWith(MANY.slice(0, 80), info);
  await send("Go");
  await until("done");
  expect(requests[0].tools).toHaveLength(count);
});

test.each([
  ["desk_share_event", "desk_share_event"],
  ["listing the contacts of the Lab", "lab_list_contact"],
  ["renameAlbum in shop", "shop_rename_album"],
  ["weather", undefined],
])("%j finds %s first", (query, name) => {
  const tools = new Map(MANY.map((tool) => [tool.ref.split("#")[1], tool]));
  expect(namesFound(describeMatches(query, tools))[0]).toBe(name);
});
