import { LIMITS } from "../../domain";
import { decodeText, fail, ok, readAtMost, type Result } from "../../lib";
import type { ShareFailure } from "./bundle";
import { tooLarge } from "./link";

const TIMEOUT_MS = 60_000;

/** The text of the gist's first file. The request carries no cookie and no referrer. */
export async function fetchGist(
  base: string,
  user: string,
  id: string,
): Promise<Result<string, ShareFailure>> {
  const unreachable = (message: string): Result<never, ShareFailure> =>
    fail({ kind: "unreachable", message });
  const absent = unreachable(
    `There is no gist ${user}/${id}. Check the address, or ask whether it was deleted.`,
  );
  if (![user, id].every((segment) => /^\w[\w.-]*$/.test(segment))) return absent;
  try {
    const response = await fetch(`${base.replace(/\/+$/, "")}/${user}/${id}/raw`, {
      credentials: "omit",
      referrerPolicy: "no-referrer",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.status === 404) return absent;
    if (!response.ok || !response.body)
      return unreachable(`Its server answered with status ${response.status}. Try again later.`);
    const bytes = await readAtMost(response.body, LIMITS.shareUnpackedBytes);
    return bytes ? ok(decodeText(bytes)) : fail(tooLarge("gist", LIMITS.shareUnpackedBytes, ""));
  } catch {
    return unreachable(`${base} did not answer. Check your connection and try again.`);
  }
}
