import type { ReactNode } from "react";
import type { Message } from "../../domain";
import { refusals } from "../../providers";
import { lazy } from "../kit/layout/lazy";
import { useSetting } from "../kit/services";

const RefusalNotes = lazy(async () => (await import("./refusals")).RefusalNotes);

/** Tells of what the model refused while it gave this answer. */
export function AnswerRefusals({ message }: { message: Message }): ReactNode {
  const [all] = useSetting(refusals);
  const refused = all.filter(({ model, at }) => model === message.model && at >= message.createdAt);
  return refused.length > 0 && <RefusalNotes refused={refused} />;
}
