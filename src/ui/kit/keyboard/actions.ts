import type { LucideIcon } from "lucide-react";
import { type RefObject, useEffect, useRef } from "react";

/** Something that the user can do now, from the command palette or by its shortcut. */
export interface Action {
  label: string;
  icon?: LucideIcon;
  /** Such as "Mod+Shift+O", where Mod is ⌘ on Apple devices and Ctrl elsewhere. */
  shortcut?: string;
  /** Further words that the palette finds it by. */
  keywords?: string;
  /** The palette lists it first. */
  common?: boolean;
  run: () => void;
}

type Offered = readonly (Action | false | undefined)[];

const offers = new Set<RefObject<Offered>>();

/** Offers the actions for as long as the component is mounted. */
export function useActions(actions: Offered): void {
  const ref = useRef(actions);
  useEffect(() => {
    ref.current = actions;
  });
  useEffect(() => {
    offers.add(ref);
    return () => void offers.delete(ref);
  }, []);
}

export function currentActions(): Action[] {
  return [...offers].flatMap((offer) => offer.current).filter((action) => !!action);
}
