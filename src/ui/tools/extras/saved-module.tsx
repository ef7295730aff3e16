import { Wrench } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { modulePath, moduleTitle } from "../../../domain";
import type { JsonObject } from "../../../lib";
import { useLive, useServices } from "../../kit/services";

/** The result of `save_tool`: a link to the module, for as long as it is here. */
export function SavedModule({ view }: { view: JsonObject }): ReactNode {
  const { store } = useServices();
  const id = String(view.id);
  const module = useLive(() => store.read.get("modules", id), [store, id]);
  return (
    <p className="row muted">
      <Wrench aria-hidden />
      Saved
      {module ? <Link href={modulePath(id)}>{moduleTitle(module)}</Link> : ` ${String(view.title)}`}
    </p>
  );
}
