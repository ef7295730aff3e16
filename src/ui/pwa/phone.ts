import { modals } from "../kit/dialogs/use-modal";
import { NARROW, TOUCH } from "../kit/use-media";

/** Less than this is a toolbar that slides away. */
const LEAST_KEYBOARD_PX = 100;

/** Makes the app answer to a phone's keyboard and Back, until the signal aborts. */
export function followPhone(signal: AbortSignal): void {
  followKeyboard(signal);
  closeModalsOnBack(signal);
}

/**
 * Safari ignores `interactive-widget`, and slides its keyboard over the page. The style sheets
 * fit the app and its dialogs into what is left, which these properties describe.
 */
function followKeyboard(signal: AbortSignal): void {
  const view = visualViewport;
  if (!view) return;
  const root = document.documentElement;
  const fit = (): void => {
    // A pinch shrinks the view too, and must move nothing.
    const isUp = view.scale < 1.01 && root.clientHeight - view.height >= LEAST_KEYBOARD_PX;
    const opens = isUp && !root.style.getPropertyValue("--view-height");
    const sizes = {
      "--view-top": view.offsetTop,
      "--view-height": view.height,
      "--view-bottom": root.clientHeight - view.height - view.offsetTop,
      "--safe-bottom": 0,
    };
    for (const [name, px] of Object.entries(sizes))
      root.style.setProperty(name, isUp ? `${px}px` : null);
    if (opens) document.activeElement?.scrollIntoView({ block: "nearest" });
  };
  view.addEventListener("resize", fit, { signal });
  view.addEventListener("scroll", fit, { signal });
  fit();
}

/** In `history.state`: an entry that was added for a modal, and the one below it. */
interface Marks {
  guard?: string;
  under?: string;
}

/**
 * While a drawer, dialog or pane is open, the history has one more entry for the same address,
 * which Back takes first. If the modal is closed in another way the entry stays, and Back passes
 * over it: going back from here would race with the link that closed the modal.
 */
function closeModalsOnBack(signal: AbortSignal): void {
  const isPhone = matchMedia(`${NARROW}, ${TOUCH}`);
  const marks = (): Marks => (history.state as Marks | null) ?? {};
  let { guard } = marks();
  let address = location.href;

  function cover(): void {
    if (guard || modals.get().length === 0 || !isPhone.matches || signal.aborted) return;
    const id = crypto.randomUUID();
    history.replaceState({ ...marks(), under: id }, "");
    history.pushState({ guard: id }, "");
  }
  function arrive(): void {
    ({ guard } = marks());
    address = location.href;
    // By then, a modal that the move closes is gone.
    setTimeout(cover);
  }

  // The router announces its own moves as these two events.
  addEventListener("pushState", arrive, { signal });
  addEventListener(
    "replaceState",
    () => {
      address = location.href;
      if (guard && !marks().guard) history.replaceState({ guard }, "");
    },
    { signal },
  );
  addEventListener(
    "popstate",
    (event) => {
      if (!guard || marks().under !== guard) return arrive();
      event.stopImmediatePropagation();
      guard = undefined;
      // The screen may have replaced its address since the modal opened.
      history.replaceState(marks(), "", address);
      const top = modals.get().at(-1);
      if (!top) return history.back();
      top.dispatchEvent(new Event("cancel", { cancelable: true }));
      setTimeout(cover);
    },
    { signal, capture: true },
  );
  signal.addEventListener("abort", modals.subscribe(cover));
  cover();
}
