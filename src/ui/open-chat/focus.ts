import { TOUCH } from "../kit/use-media";

export function focusComposer(): void {
  document.getElementById("composer")?.focus();
}

/** For when the focused control is about to go. On a touch screen it would only raise the keyboard. */
export function focusComposerUnlessTouch(): void {
  if (!matchMedia(TOUCH).matches) focusComposer();
}
