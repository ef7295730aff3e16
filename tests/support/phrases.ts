import { say } from "../../src/domain/phrases/say";

/** A failure with its codes put into the words that the user reads. */
export function inWords(failure) {
  if (!failure) return failure;
  const { message, fix } = failure;
  return { ...failure, message: say(message), ...(fix && { fix: say(fix) }) };
}
