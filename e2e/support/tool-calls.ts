import { expect } from "@playwright/test";
import { newId } from "../../src/lib/id";
import { lastAnswer, send } from "./actions";
import { chatRecords, seed } from "./seed";

const CONSOLES = ["run_javascript", "run_sql", "run_bash", "run_python"];

/** A stored module whose tools all run automatically. */
export function moduleRecord(source, grants = {}) {
  return {
    id: newId(),
    createdAt: 1,
    updatedAt: 1,
    source,
    tools: [],
    grants: { network: [], secrets: [], files: false, ...grants },
    autoRun: [...source.matchAll(/export (?:async )?function (\w+)/g)].map((match) => match[1]),
  };
}

/** Opens a new chat that has these modules and the built-ins, all automatic. */
export async function openToolChat(page, ...modules) {
  const records = chatRecords(["Hello", "Hi"], {
    tools: ["builtin", ...modules.map(({ id }) => id)],
  });
  const value = Object.fromEntries(CONSOLES.map((name) => [name, true]));
  const local = [{ id: "builtinAutoRun", value, createdAt: 1, updatedAt: 1 }];
  await seed(page, records, { modules, local });
  await page.goto(new URL(`/c/${records.chats[0].id}`, page.url()).href);
}

/** What the model was sent for the latest `count` calls. */
export function resultsSent(model, count) {
  const results = model.bodies.at(-1).messages.filter(({ role }) => role === "tool");
  return results.slice(-count).map(({ content }) => content);
}

/** Has the model make the calls at once, as `[name, args]`. Resolves to the results that it gets. */
export async function callTools(page, model, ...calls) {
  const done = `Done ${model.bodies.length}.`;
  model.reply({ calls: calls.map(([name, args]) => ({ name, args })) }, done);
  await send(page, "Go on");
  await expect(lastAnswer(page)).toContainText(done, { timeout: 80_000 });
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  return resultsSent(model, calls.length);
}

export async function callTool(page, model, name, args) {
  return (await callTools(page, model, [name, args]))[0];
}
