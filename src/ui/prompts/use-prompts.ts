import { listedByName, type Prompt } from "../../domain";
import { useLive, useServices } from "../kit/services";

/** The saved prompts and toolkits that are not in the trash, by name; undefined while they load. */
export function usePrompts(kind?: Prompt["kind"]): Prompt[] | undefined {
  const { store } = useServices();
  return useLive(async () => {
    const prompts = listedByName(await store.read.all("prompts"));
    return prompts.filter((prompt) => !kind || prompt.kind === kind);
  }, [store, kind]);
}
