import { isMap, isSeq, type ParsedNode } from "yaml";
import type { Handler } from "../handler";
import { type Field, fieldsOf, resolve, type Source, textOf } from "./yaml-source";

const SHAPE = "Each entry of “env” needs a “name” and then a “value”.";

/** `env` as a list of `name` and `value`, together or as separate items, or as a plain mapping. */
export function readEnv(source: Source, field: Field | undefined): Handler["env"] {
  const node = field?.value;
  if (!node) return [];

  const items = isSeq(node) ? node.items.flatMap((item) => resolve(source, item) ?? []) : [node];

  const env: Handler["env"] = [];
  const add = (at: ParsedNode, name: string | undefined, value: string | undefined): void => {
    if (!name || value === undefined) source.remark("error", at, SHAPE);
    else if (env.some((entry) => entry.name === name))
      source.remark("error", at, `“env” has two entries named ${name}.`);
    else env.push({ name, value });
  };

  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (!item) continue;
    if (isMap(item) && !item.items.some(({ key }) => /^(name|value)$/i.test(String(key)))) {
      for (const { key, value } of item.items) {
        const name = String(key);
        add(key, name, textOf(source, { name, key, value: resolve(source, value) }));
      }
      continue;
    }
    const fields = fieldsOf(source, item, ["name", "value"]);
    const next = items[index + 1];
    if (fields.length === 1 && fields[0]?.name === "name" && next && holdsOnlyValue(next)) {
      fields.push(...fieldsOf(source, next, ["value"]));
      index++;
      source.remark("info", item, "“- name” and the “- value” below it were read as one entry.");
    }
    const text = (wanted: string): string | undefined =>
      textOf(
        source,
        fields.find(({ name }) => name === wanted),
      );
    add(item, text("name")?.trim(), text("value"));
  }
  return env;
}

function holdsOnlyValue(node: ParsedNode): boolean {
  return isMap(node) && node.items.length === 1 && /^value$/i.test(String(node.items[0]?.key));
}
