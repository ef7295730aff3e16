import { createSignal, type Signal } from "../lib";

/** Shows the browser's install dialog, while the browser offers one. */
export type InstallOffer = Signal<(() => Promise<unknown>) | undefined>;

/** Call it early: the browser makes its offer once. */
export function watchInstallOffer(): InstallOffer {
  const offer = createSignal<ReturnType<InstallOffer["get"]>>(undefined);
  addEventListener("beforeinstallprompt", (event) => {
    event.preventDefault();
    offer.set(() => {
      offer.set(undefined);
      return (event as Event & { prompt(): Promise<unknown> }).prompt();
    });
  });
  addEventListener("appinstalled", () => offer.set(undefined));
  return offer;
}
