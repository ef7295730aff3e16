import { isObject, type JsonObject, referredTo } from "../../lib";

/** What an OpenAPI document offers. */
export interface Api {
  title: string;
  /** The base addresses that it names. */
  servers: string[];
  /** The ways to send a key, the one that serves most operations first. */
  credentials: Credential[];
  /** Whether any operation asks for a key. */
  wantsKey: boolean;
  operations: Operation[];
  /** The whole document, which the schemas refer into. */
  document: JsonObject;
}

export interface Credential {
  label: string;
  /** All are sent together. */
  keys: Key[];
}

export type Key = { in: "header" | "query"; name: string } | { in: "bearer" | "basic" };

export interface Operation {
  /** Such as `GET /pets/{id}`. */
  id: string;
  method: string;
  path: string;
  /** What its tool is to be named after. */
  name: string;
  summary: string;
  description: string;
  tag: string;
  isDeprecated: boolean;
  /** Set if it is not at the API's base address. */
  server?: string;
  parameters: Parameter[];
  body?: Body;
  /** Why a browser cannot make this request. */
  obstacle?: string;
}

export interface Parameter {
  name: string;
  in: "path" | "query" | "header";
  isRequired: boolean;
  description: string;
  schema: unknown;
  /** One of OpenAPI's styles, or `json`. */
  style: string;
  explodes: boolean;
}

export interface Body {
  kind: "json" | "form" | "multipart" | "text" | "file";
  type: string;
  isRequired: boolean;
  description: string;
  schema: unknown;
}

const MOST_HOPS = 20;

/** The object that a value is or refers to. It is empty if there is none in the document. */
export function resolved(document: JsonObject, value: unknown): JsonObject {
  let found = value;
  for (let hops = 0; hops < MOST_HOPS && isObject(found) && "$ref" in found; hops++)
    found = referredTo(document, found.$ref);
  return isObject(found) ? found : {};
}

export const entriesIn = (value: unknown): [string, unknown][] =>
  isObject(value) ? Object.entries(value) : [];
export const textIn = (value: unknown): string =>
  typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
