// What a module gets from `import … from "zod"`. It is handed to the sandbox as text.
import * as z from "zod";

export * from "zod";
export { z as default };

/** A schema, or a plain object of schemas, as MCP's SDK takes it. */
function schemaIn(value: unknown): z.ZodType | undefined {
  if (value instanceof z.ZodType) return value;
  const fields = Object.values(value ?? {});
  return fields.length > 0 && fields.every((field) => field instanceof z.ZodType)
    ? z.object(value as z.ZodRawShape)
    : undefined;
}

async function parse(schema: z.ZodType | null | undefined, value: unknown): Promise<unknown> {
  if (!schema || value === undefined) return value;
  const parsed = await schema.safeParseAsync(value);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) =>
    [path.join("."), message].filter(Boolean).join(": "),
  );
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- An Error would name a line that the author never wrote.
  throw `The arguments do not fit the tool's schema. ${faults.join("; ")}`;
}

/** For the code that the compiler adds to a module. */
export const __whittleZod = {
  /** The JSON Schema of what a zod schema takes, or in words why it has none. Any other value stays as it is. */
  describe(value: unknown): unknown {
    const schema = schemaIn(value);
    if (!schema) return value;
    try {
      const { $schema, ...described } = z.toJSONSchema(schema, {
        io: "input",
        // Every integer would otherwise spell out the range of safe ones, in each request.
        override({ jsonSchema }) {
          if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
          if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
        },
      });
      return described;
    } catch (error) {
      return `${(error as Error).message}.`;
    }
  },
  parseEach: (schemas: (z.ZodType | null)[], args: unknown[]): Promise<unknown[]> =>
    Promise.all(args.map((value, index) => parse(schemas[index], value))),
  /** The parsed object as the one argument or, given `names`, its fields one by one. */
  async parseAll(parameters: unknown, args: object, names: string[]): Promise<unknown[]> {
    const parsed = (await parse(schemaIn(parameters), args)) as Record<string, unknown>;
    return names.length > 0 ? names.map((name) => parsed[name]) : [parsed];
  },
};
