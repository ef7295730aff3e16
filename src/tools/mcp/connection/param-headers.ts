import { isObject, type JsonObject, toBase64, utf8 } from "../../../lib";
import { HEADER_NAME } from "../endpoint";

/** Visible ASCII with no space at either end, which cannot be taken for an encoded value. */
const PLAIN_VALUE = /^(?!=\?base64\?.*\?=$)[!-~](?:[\t -~]*[!-~])?$/;

/** The `Mcp-Param-*` headers for the arguments that a schema marks with `x-mcp-header`. The SDK sends none from a browser. */
export function paramHeaders(schema: JsonObject, args: JsonObject): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const [key, property] of Object.entries(
    isObject(schema.properties) ? schema.properties : {},
  )) {
    if (!isObject(property)) continue;
    const [name, value] = [property["x-mcp-header"], args[key]];
    if (isObject(value)) Object.assign(headers, paramHeaders(property, value));
    if (typeof name !== "string" || !HEADER_NAME.test(name)) continue;
    if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean")
      continue;
    const text = String(value);
    headers[`Mcp-Param-${name}`] = PLAIN_VALUE.test(text)
      ? text
      : `=?base64?${toBase64(utf8(text))}?=`;
  }
  return headers;
}
