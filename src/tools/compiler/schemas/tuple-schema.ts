import type { Node, TSTupleType } from "@babel/types";
import { type Schema, unionOf } from "./schema";

/** `items` is given even where no further item is allowed, since some providers demand it. */
export function tuple({ elementTypes }: TSTupleType, read: (type: Node) => Schema): Schema {
  const last = elementTypes.at(-1);
  const rest = last?.type === "TSRestType" ? (read(last.typeAnnotation).items ?? {}) : undefined;
  const fixed = rest ? elementTypes.slice(0, -1) : elementTypes;
  const prefixItems = fixed.map(read);
  const needed = fixed.filter(
    (item) =>
      item.type !== "TSOptionalType" && !(item.type === "TSNamedTupleMember" && item.optional),
  );
  return {
    type: "array",
    ...(prefixItems.length > 0 && { prefixItems }),
    items: rest ?? unionOf(prefixItems),
    minItems: needed.length,
    ...(!rest && { maxItems: fixed.length }),
  };
}
