import { createContext } from "react";
import type { CallPart, Message } from "../../domain";

/** The call whose result a view belongs to. Unset outside a chat, as in the editor's test panel. */
export const ShownCallContext = createContext<{ call: CallPart; message: Message } | undefined>(
  undefined,
);
