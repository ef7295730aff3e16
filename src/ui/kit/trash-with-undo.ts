import { setTrashed, type Store } from "../../store";
import { showUndo } from "./layout/toast";

export async function trashWithUndo(
  store: Store,
  table: "projects" | "prompts" | "documents" | "memories" | "skills",
  id: string,
  noun: string,
): Promise<void> {
  await setTrashed(store, table, [id], true);
  showUndo(`${noun} moved to the trash`, () => setTrashed(store, table, [id], false));
}
