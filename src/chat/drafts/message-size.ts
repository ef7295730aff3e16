import { LIMITS } from "../../domain";
import { formatBytes } from "../../lib";

const MOST_BYTES_PER_UNIT = 3;

/** Why the text cannot be a message, if it cannot. */
export function sizeProblem(text: string): string | undefined {
  if (text.length * MOST_BYTES_PER_UNIT <= LIMITS.messageBytes) return undefined;
  const bytes = new Blob([text]).size;
  if (bytes <= LIMITS.messageBytes) return undefined;
  return `This message is ${formatBytes(bytes)}, and the limit is ${formatBytes(LIMITS.messageBytes)}.`;
}
