import type { ReactNode } from "react";
import { createSignal } from "../../../lib";

type Draw = (close: () => void) => ReactNode;

/** The dialog that is open over whichever screen: one of the shell's own, or one that an action asked for. */
export const overlay = createSignal<"palette" | "sheet" | Draw | undefined>(undefined);

/** Opens a dialog from outside React. A menu or the palette that led to it has closed by then. */
export function showDialog(draw: Draw): void {
  overlay.set(draw);
}
