import { isObject, type JsonObject } from "../../lib";

// Providers send null, omit fields and change types freely. These read a field as one type, and
// give that type's empty value for anything else.

export function objectIn(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function objectsIn(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

export function textIn(value: unknown): string {
  return typeof value === "string" ? value : "";
}

export function numberIn(value: unknown): number | undefined {
  return typeof value === "number" && Number.isFinite(value) ? value : undefined;
}

export function textsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.map(textIn).filter(Boolean) : [];
}
