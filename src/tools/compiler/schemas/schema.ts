/** The part of JSON Schema that types are turned into. `{}` is any value. */
export interface Schema {
  [keyword: string]: unknown;
  type?: string;
  description?: string;
  enum?: unknown[];
  anyOf?: Schema[];
  items?: Schema;
  prefixItems?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema;
}

export interface Property {
  name: string;
  schema: Schema;
  optional: boolean;
}

/** Of two properties with one name the later counts. */
export function objectOf(list: readonly Property[], others?: Schema): Schema {
  const properties = [...new Map(list.map((property) => [property.name, property])).values()];
  const required = properties.filter(({ optional }) => !optional).map(({ name }) => name);
  return {
    type: "object",
    properties: Object.fromEntries(properties.map(({ name, schema }) => [name, schema])),
    ...(required.length > 0 && { required }),
    ...(others && Object.keys(others).length > 0 && { additionalProperties: others }),
  };
}

export function propertiesOf({ properties = {}, required }: Schema): Property[] {
  const needed = new Set(required);
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    schema,
    optional: !needed.has(name),
  }));
}

export function literalOf(value: unknown): Schema {
  return value === null ? { type: "null" } : { type: typeof value, enum: [value] };
}

export function alternativesOf(schema: Schema): Schema[] {
  return schema.anyOf ?? [schema];
}

/** Literals of one type join into one `enum`, which every provider reads. */
export function unionOf(members: readonly Schema[]): Schema {
  const byKind = new Map<string, Schema>();
  for (const member of members.flatMap(alternativesOf)) {
    const { enum: values, ...rest } = member;
    const kind = JSON.stringify(rest);
    if (kind === "{}" && !values) return {};
    const known = byKind.get(kind);
    if (known && values) known.enum?.push(...values);
    else byKind.set(kind, values ? { ...rest, enum: [...values] } : rest);
  }
  const distinct = [...byKind.values()].map((member): Schema => {
    if (!member.enum) return member;
    const values = [...new Set(member.enum)];
    return member.type === "boolean" && values.length === 2
      ? { type: "boolean" }
      : { ...member, enum: values };
  });
  return distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? {});
}

export function intersectionOf(members: readonly Schema[]): Schema {
  const objects = members.filter(({ type }) => type === "object");
  if (objects.length === members.length)
    return objectOf(
      objects.flatMap(propertiesOf),
      objects.findLast((member) => member.additionalProperties)?.additionalProperties,
    );
  // `string & { brand }` is a string.
  const primitive = members.find(({ type }) => type === "string" || type === "number");
  return primitive ?? { allOf: members };
}

export function described(schema: Schema, description: string | undefined): Schema {
  return description ? { ...schema, description } : schema;
}
