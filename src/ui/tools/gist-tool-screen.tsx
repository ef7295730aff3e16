import type { ReactNode } from "react";
import { Redirect, useLocation } from "wouter";
import { modulePath } from "../../domain";
import { gistAddress } from "../../tools/modules";
import { Button } from "../kit/controls/button";
import { Page } from "../kit/layout/page";
import { useServices } from "../kit/services";
import { RemoteReview } from "./remote-review";
import { useRemoteModule } from "./use-remote-module";

/** A tool that someone published as a gist, shown for review. */
export function GistToolScreen({ user, id }: { user: string; id: string }): ReactNode {
  const { config } = useServices();
  const [, navigate] = useLocation();
  const remote = useRemoteModule(gistAddress(config.gistBase, user, id), (moduleId) =>
    navigate(modulePath(moduleId), { replace: true }),
  );
  if (remote.storedId !== undefined) return <Redirect to={modulePath(remote.storedId)} replace />;
  return (
    <Page
      title={`A tool by ${user}`}
      actions={
        <Button variant="primary" disabled={!remote.add} onClick={remote.add}>
          Add tool
        </Button>
      }
    >
      <RemoteReview remote={remote} />
    </Page>
  );
}
