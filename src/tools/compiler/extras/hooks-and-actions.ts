import type { Node, ObjectExpression } from "@babel/types";
import type { HookEvents, Subjects } from "whittle";
import { listed } from "../../../lib";
import type { CompiledModule, ModuleAction } from "../compiled";
import { docOf } from "../jsdoc";
import { type Exported, settingNamed } from "../scope";
import type { Reading } from "../signature";
import { nameOf, unwrap } from "../syntax";

// What is allowed is shown before any of the module runs, so these are read from the syntax tree.
// Every fault is a warning: the first release ignored both exports, and its modules must still save.

const HOOKS: readonly (keyof HookEvents)[] = [
  "beforeSend",
  "beforeRequest",
  "beforeCall",
  "afterCall",
  "afterAnswer",
];
const SUBJECTS: readonly (keyof Subjects)[] = ["message", "chat", "document", "project"];
const LABEL_CHARS = 60;
const MOST_ACTIONS = 20;

export interface Extras extends Pick<CompiledModule, "actions" | "about"> {
  hooks: string[];
}

export function readExtras(reading: Reading): Extras {
  const [hooked, acting, named] = ["hooks", "actions", "name"].map((name) =>
    settingNamed(name, reading.scope),
  );
  const hooks = hooked ? readHooks(hooked, reading) : [];
  const actions = acting ? readActions(acting, reading) : [];
  if (hooks.length + actions.length === 0) return { hooks, actions, about: undefined };

  const name = named?.value && reading.constant(named.value)?.value;
  const parts = [...hooks, ...actions.map(({ label }) => label)];
  const title = (typeof name === "string" && oneLine(name)) || parts.slice(0, 3).join(", ");
  const docs = [named, hooked, acting].map((item) => item && docOf(...item.documented).description);
  return { hooks, actions, about: { title, description: docs.find(Boolean) ?? "" } };
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim().slice(0, LABEL_CHARS);
}

/** The expression itself, or the one that a constant stands for. */
function followed(node: Node | undefined, { scope }: Reading): Node | undefined {
  const bare = node && unwrap(node);
  return bare?.type === "Identifier" ? scope.values.get(bare.name)?.value : bare;
}

function membersOf({ properties }: ObjectExpression): [string | undefined, Node][] {
  return properties.map((item) => [
    item.type === "SpreadElement" || item.computed ? undefined : nameOf(item.key),
    item.type === "ObjectProperty" ? item.value : item,
  ]);
}

function readHooks({ value, at }: Exported, reading: Reading): string[] {
  const { report } = reading;
  const object = followed(value, reading);
  if (object?.type !== "ObjectExpression") {
    report.warn(at, "No hook will run. Write hooks out as an object: { beforeSend(event) { … } }.");
    return [];
  }
  const members = membersOf(object);
  for (const [name, node] of members)
    if (name === undefined) report.warn(node, "This will not run. Write each hook's name out.");
    else if (!HOOKS.some((hook) => hook === name))
      report.warn(node, `${name} is not a hook, and will not run. There are ${listed(HOOKS)}.`);
  return HOOKS.filter((hook) => members.some(([name]) => name === hook));
}

function readActions({ value, at }: Exported, reading: Reading): ModuleAction[] {
  const { report, constant } = reading;
  const list = followed(value, reading);
  const items = list?.type === "ArrayExpression" ? list.elements : undefined;
  if (!items || items.some((item) => item?.type === "SpreadElement")) {
    report.warn(at, "No action is offered. Write actions out as a list: [{ label, on, run }].");
    return [];
  }
  if (items.length > MOST_ACTIONS)
    report.warn(at, `Only the first ${MOST_ACTIONS} actions of a module are offered.`);

  return items.slice(0, MOST_ACTIONS).flatMap((item, index) => {
    const object = followed(item ?? undefined, reading);
    const members = new Map(object?.type === "ObjectExpression" ? membersOf(object) : []);
    const [label, given] = ["label", "on"].map((name) => {
      const node = members.get(name);
      return node && constant(node)?.value;
    });
    const on = SUBJECTS.find((subject) => subject === given);
    if (typeof label === "string" && label.trim() && on && members.has("run"))
      return { label: oneLine(label), on, index };
    const subjects = listed(
      SUBJECTS.map((subject) => `"${subject}"`),
      "disjunction",
    );
    report.warn(
      item ?? at,
      `This action is not offered. It needs a label in plain text, a run function, and on: ${subjects}.`,
    );
    return [];
  });
}
