import { type JsonObject, listIn } from "../../lib";
import { type Api, type Credential, entriesIn, type Key, resolved, textIn } from "./api";

/** The ways to send a key that a browser can use. `requirements` has each operation's `security`. */
export function readCredentials(
  document: JsonObject,
  requirements: readonly unknown[],
): Pick<Api, "credentials" | "wantsKey"> {
  const schemes = resolved(document, resolved(document, document.components).securitySchemes);
  const keysFor = (names: string[]): (Key | undefined)[] =>
    names.map((name) => keyOf(resolved(document, schemes[name])));
  const asked = requirements
    .flatMap(listIn)
    .map((requirement) => keysFor(entriesIn(requirement).map(([name]) => name)));
  // Many documents leave out the key that their API needs.
  const spare: (Key | undefined)[][] = [
    ...keysFor(Object.keys(schemes)).map((key) => [key]),
    [{ in: "bearer" }],
  ];

  const found = new Map<string, Credential & { uses: number }>();
  [...asked, ...spare].forEach((keys, index) => {
    if (keys.length === 0 || !keys.every((key) => key !== undefined)) return;
    const label = keys.map(labelOf).join(", and ");
    const uses = (found.get(label)?.uses ?? 0) + Number(index < asked.length);
    found.set(label, { label, keys, uses });
  });
  const ranked = [...found.values()].sort((a, b) => b.uses - a.uses);
  return {
    credentials: ranked.map(({ label, keys }) => ({ label, keys })),
    wantsKey: ranked.some(({ uses }) => uses > 0),
  };
}

function keyOf(scheme: JsonObject): Key | undefined {
  const [name, kind] = [textIn(scheme.name), textIn(scheme.scheme).toLowerCase()];
  if (scheme.type === "oauth2" || scheme.type === "openIdConnect") return { in: "bearer" };
  if (scheme.type === "http")
    return kind === "basic" || kind === "bearer" ? { in: kind } : undefined;
  return scheme.type === "apiKey" && name && (scheme.in === "header" || scheme.in === "query")
    ? { in: scheme.in, name }
    : undefined;
}

function labelOf(key: Key): string {
  if ("name" in key)
    return `A key in the ${key.in === "header" ? "header" : "query parameter"} ${key.name}`;
  return key.in === "bearer" ? "A bearer token" : "A user and password, as user:password";
}
