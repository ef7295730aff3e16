import { type ReactNode, useRef, useState } from "react";
import { messageOf } from "../../lib";
import { lengthProblem } from "../../library";
import { EarlierVersions } from "../versions/earlier-versions";
import { PromptField, type PromptFieldProps } from "./prompt-field";

interface StoredPromptFieldProps extends Omit<PromptFieldProps, "value" | "onChange"> {
  stored: string;
  store: (text: string) => Promise<unknown>;
}

/** A prompt that is stored as it is typed, so that there is nothing to save and nothing to lose. */
export function StoredPromptField({ stored, store, ...field }: StoredPromptFieldProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const [focused, setFocused] = useState(false);
  const [error, setError] = useState<string>();
  // What was typed is shown until the store has caught up; from then on other tabs' edits show.
  if (typed === stored && !focused) setTyped(undefined);

  const queue = useRef<{ writing: boolean; next?: string }>({ writing: false });
  async function write(text: string): Promise<void> {
    const { current } = queue;
    current.next = text;
    if (current.writing) return;
    current.writing = true;
    while (current.next !== undefined) {
      const storing = store(current.next);
      current.next = undefined;
      await storing.then(
        () => setError(undefined),
        (cause: unknown) => setError(`Not stored: ${messageOf(cause)}`),
      );
    }
    current.writing = false;
  }

  function change(text: string): void {
    setTyped(text);
    if (!lengthProblem(text)) void write(text);
  }

  return (
    <PromptField
      {...field}
      error={error}
      value={typed ?? stored}
      onFocus={() => setFocused(true)}
      onBlur={() => setFocused(false)}
      onChange={change}
    >
      {field.ownerId && (
        <EarlierVersions ownerIds={[field.ownerId]} current={typed ?? stored} onRestore={change} />
      )}
    </PromptField>
  );
}
