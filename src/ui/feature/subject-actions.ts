import { useEffect } from "react";
import { createSignal } from "../../lib";
import type { MenuItem } from "../kit/controls/menu";
import { type Feature, type Menus, type Subjects, useFeatureContext, useFeatures } from "./feature";

export async function loadMenus(features: readonly Feature[]): Promise<Menus[]> {
  const loaded = await Promise.all(features.flatMap(({ menus }) => menus?.() ?? []));
  return loaded.map(({ menus }) => menus);
}

/** Gives the function that asks every feature for its actions on the subject. Those that destroy come last. */
export function useActionsOn<On extends keyof Subjects>(
  on: On,
  subject: Subjects[On],
): () => Promise<MenuItem[]> {
  const features = useFeatures();
  const context = useFeatureContext();
  return async () => {
    const actions = (await loadMenus(features)).flatMap((menus) => menus.actions?.[on] ?? []);
    const offered = await Promise.all(actions.map(async (action) => action(subject, context)));
    return offered
      .flat()
      .filter((item) => !!item)
      .sort((a, b) => Number(!!a.danger) - Number(!!b.danger));
  };
}

/** The actions on the chat or project that is on screen, for the command palette. */
export const subjectOnScreen = createSignal<(() => Promise<MenuItem[]>) | undefined>(undefined);

export function useSubjectOnScreen(actions: () => Promise<MenuItem[]>): void {
  useEffect(() => {
    subjectOnScreen.set(actions);
    return () => subjectOnScreen.set(undefined);
  }, [actions]);
}
