import { createSignal, isObject, parseJson } from "../../lib";

/** The page's boot script reads this too, and applies it before the first paint. */
const STORAGE_KEY = "whittle.appearance";

/** The choices for each part of the look. The first is the default. */
export const APPEARANCES = {
  theme: ["system", "light", "dark"],
  accent: ["green", "blue", "violet", "rose", "amber"],
  size: ["medium", "small", "large"],
} as const;

type Part = keyof typeof APPEARANCES;
export type Appearance = { [P in Part]: (typeof APPEARANCES)[P][number] };

function validAppearance(saved: unknown): Appearance {
  const entries = Object.entries(APPEARANCES).map(([part, choices]) => [
    part,
    choices.find((choice) => isObject(saved) && saved[part] === choice) ?? choices[0],
  ]);
  return Object.fromEntries(entries) as Appearance;
}

export const appearance = createSignal(validAppearance(document.documentElement.dataset));

function show(next: Appearance): void {
  Object.assign(document.documentElement.dataset, next);
  appearance.set(next);
}

/** Applies the change at once. Rejects if the browser will not remember it. */
export function changeAppearance(patch: Partial<Appearance>): Promise<void> {
  show({ ...appearance.get(), ...patch });
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(appearance.get()));
    return Promise.resolve();
  } catch (cause) {
    const words = "The browser would not store this look, so it lasts only until you reload.";
    return Promise.reject(new Error(words, { cause }));
  }
}

/** Takes on the changes that other tabs make, until the returned function is called. */
export function followAppearance(): () => void {
  const onStorage = ({ key, newValue }: StorageEvent): void => {
    if (key === STORAGE_KEY || key === null) show(validAppearance(parseJson(newValue ?? "")));
  };
  addEventListener("storage", onStorage);
  return () => removeEventListener("storage", onStorage);
}
