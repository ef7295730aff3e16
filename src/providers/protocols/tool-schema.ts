import { allProperties, isObject, type JsonObject, mapSchemas, soundSchema } from "../../lib";

/**
 * A tool's parameters in the form that all providers take: a plain object at the root, and `items`
 * on every array. It may allow more than the original, which still checks each call.
 */
export function portableSchema(parameters: JsonObject): JsonObject & { type: "object" } {
  const whole = mapSchemas(soundSchema(parameters), (schema) => {
    if ([schema.type].flat().includes("array") && !isObject(schema.items)) schema.items = {};
  });
  const { $schema, $id, $ref, anyOf, oneOf, allOf, not, enum: values, ...root } = whole;
  const { properties, required } = allProperties(whole);
  return {
    ...root,
    type: "object",
    properties,
    required: required.length > 0 ? required : undefined,
  };
}
