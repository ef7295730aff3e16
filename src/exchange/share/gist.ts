import { LIMITS } from "../../domain";
import { decodeText, fail, isObject, ok, readAtMost, type Result } from "../../lib";
import type { ShareFailure } from "./bundle";
import { tooLarge } from "./link";

const TIMEOUT_MS = 60_000;
/** The time that the largest file takes on a slow line. */
const LARGE_TIMEOUT_MS = 30 * 60_000;
const FILE_NAME = "shared.whittle.json";

const unreachable = (message: string): Result<never, ShareFailure> =>
  fail({ kind: "unreachable", message });

export function gistAddress(base: string, user: string, id: string): string {
  return `${base.replace(/\/+$/, "")}/${user}/${id}/raw`;
}

/** The text of the gist's first file. */
export async function fetchGist(
  base: string,
  user: string,
  id: string,
): Promise<Result<string, ShareFailure>> {
  const absent = `There is no gist ${user}/${id}. Check the address, or ask whether it was deleted.`;
  if (![user, id].every((segment) => /^\w[\w.-]*$/.test(segment))) return unreachable(absent);
  return fetchPublished(gistAddress(base, user, id), { noun: "gist", server: base, absent });
}

/** A share file that lies on the web. The request carries no cookie and no referrer. */
export async function fetchPublished(
  address: string,
  { noun, server, absent }: { noun: "gist" | "file"; server: string; absent: string },
): Promise<Result<string, ShareFailure>> {
  const isGist = noun === "gist";
  const limitBytes = isGist ? LIMITS.shareUnpackedBytes : LIMITS.importConversationBytes;
  try {
    const response = await fetch(address, {
      credentials: "omit",
      referrerPolicy: "no-referrer",
      cache: "no-store",
      signal: AbortSignal.timeout(isGist ? TIMEOUT_MS : LARGE_TIMEOUT_MS),
    });
    // A bucket that strangers may not list does not tell them that an object is missing.
    if (response.status === 404 || (response.status === 403 && !isGist)) return unreachable(absent);
    if (!response.ok || !response.body)
      return unreachable(`Its server answered with status ${response.status}. Try again later.`);
    const bytes = await readAtMost(response.body, limitBytes);
    return bytes ? ok(decodeText(bytes)) : fail(tooLarge(noun, limitBytes, ""));
  } catch {
    return unreachable(`${server} did not answer. Check your connection and try again.`);
  }
}

/** GitHub's API, or another with its calls, and a token that may write gists. */
export interface GistAccount {
  api: string;
  token: string;
}

/** Makes a secret gist of the text or, with an id, replaces that one's. It throws what GitHub refuses. */
export async function writeGist(
  account: GistAccount,
  text: string,
  id?: string,
): Promise<{ id: string; user: string }> {
  const files = { [FILE_NAME]: { content: text } };
  const body = id
    ? { files }
    : { files, public: false, description: "An encrypted share from Whittle" };
  const response = await callGists(account, id ? "PATCH" : "POST", id, JSON.stringify(body));
  const gist: unknown = await response.json().catch(() => undefined);
  if (response.ok && isObject(gist) && typeof gist.id === "string" && isObject(gist.owner))
    return { id: gist.id, user: String(gist.owner.login) };
  throw refusal(account, response, gist);
}

export async function deleteGist(account: GistAccount, id: string): Promise<void> {
  const response = await callGists(account, "DELETE", id);
  if (response.ok) return;
  // GitHub also answers 404 to a token that may not do this, so the gist counts as gone only if it cannot be read.
  if (response.status === 404 && (await callGists(account, "GET", id)).status === 404) return;
  throw refusal(account, response, await response.json().catch(() => undefined));
}

function callGists(
  { api, token }: GistAccount,
  method: string,
  id?: string,
  body?: string,
): Promise<Response> {
  return fetch(new URL(id ? `gists/${id}` : "gists", api), {
    method,
    body,
    headers: {
      accept: "application/vnd.github+json",
      authorization: `Bearer ${token}`,
      "content-type": "application/json",
    },
    credentials: "omit",
    cache: "no-store",
    signal: AbortSignal.timeout(body ? LARGE_TIMEOUT_MS : TIMEOUT_MS),
  }).catch((cause: unknown) => {
    throw new Error(`${new URL(api).host} did not answer. Check your connection and try again.`, {
      cause,
    });
  });
}

function refusal({ api }: GistAccount, { status }: Response, reply: unknown): Error {
  const words =
    isObject(reply) && typeof reply.message === "string" ? `: ${reply.message.slice(0, 200)}` : "";
  const advice = [401, 403, 404].includes(status)
    ? "Check that the token is still valid, and may read and write gists."
    : "Try again later, or leave the files out.";
  return new Error(`${new URL(api).host} refused (${status}${words}). ${advice}`);
}
