import { Wrench } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Redirect } from "wouter";
import { modulePath } from "../../domain";
import { newId } from "../../lib";
import { NEW_MODULE, openDraft } from "../../tools/modules/drafts";
import { LinkButton } from "../kit/controls/button";
import { EmptyState } from "../kit/layout/notice";
import { Page } from "../kit/layout/page";
import { useLive, useLoaded, useServices } from "../kit/services";
import { ModuleEditor } from "./editor/module-editor";

/** `id` is "new", a module's id, or a tool's name. */
export function ToolScreen({ id }: { id: string }): ReactNode {
  // A new module has its id from the start, so the same editor stays up when saving changes the route.
  const [visit, setVisit] = useState(() => ({ id, freshId: newId() }));
  if (visit.id !== id) setVisit({ id, freshId: id === NEW_MODULE ? newId() : visit.freshId });
  const moduleId = id === NEW_MODULE ? visit.freshId : id;
  return <OpenModule key={moduleId} id={moduleId} routeId={id} />;
}

function OpenModule({ id, routeId }: { id: string; routeId: string }): ReactNode {
  const { store } = useServices();
  const [openedAs] = useState(routeId);
  const stored = useLive(
    async () => ({ module: await store.read.get("modules", id) }),
    [store, id],
  );
  const start = useLoaded(async () => {
    const draft = await openDraft(store, openedAs);
    if (openedAs === NEW_MODULE || draft !== undefined || (await store.read.get("modules", id)))
      return { found: true, draft };
    const named = (await store.read.all("modules")).filter(
      ({ tools, trashedAt }) => trashedAt === undefined && tools.some(({ name }) => name === id),
    );
    return { found: false, namedId: (named.find(({ origin }) => !origin) ?? named[0])?.id };
  }, [store, id, openedAs]);

  if (!stored || !start) return null;
  if (start.namedId !== undefined) return <Redirect to={modulePath(start.namedId)} replace />;
  if (start.found || stored.module)
    return <ModuleEditor id={id} module={stored.module} draftId={openedAs} draft={start.draft} />;
  return (
    <Page title="Tool not found">
      <EmptyState
        icon={Wrench}
        title="This tool is not on this device"
        actions={<LinkButton href="/f">See your tools</LinkButton>}
      >
        Tools are stored in the browser that wrote them. To bring one here, share it from there,
        restore a backup, or turn on sync.
      </EmptyState>
    </Page>
  );
}
