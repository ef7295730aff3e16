import type { KeyboardEvent } from "react";

/** Safari reports the Enter that confirms an IME composition after its end, with this key code. */
const IME_KEY_CODE = 229;

export function isComposing(event: KeyboardEvent): boolean {
  return event.nativeEvent.isComposing || event.keyCode === IME_KEY_CODE;
}

/** Enter that means "submit": without Shift, and not part of an IME composition. */
export function isSubmitKey(event: KeyboardEvent): boolean {
  return event.key === "Enter" && !event.shiftKey && !isComposing(event);
}
