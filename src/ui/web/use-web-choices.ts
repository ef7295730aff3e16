import { type WebChoices, webChoices } from "../../domain";
import { changeSetting } from "../../store";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";

/** The user's choices, undefined while they load, and a function that changes some of them. */
export function useWebChoices(): [WebChoices | undefined, (changes: WebChoices) => void] {
  const { store } = useServices();
  return [
    useLive(() => store.read.setting(webChoices), [store]),
    (changes) => attempt(changeSetting(store, webChoices, (old) => ({ ...old, ...changes }))),
  ];
}
