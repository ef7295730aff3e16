import type { Carrier } from "../../exchange/share";
import { createSignal } from "../../lib";

/** A link that was pasted, or a locked file, on its way to `/share`. It is too long for the address bar. */
export const handedShare = createSignal<Carrier | undefined>(undefined);
