import { type ReactNode, useEffect } from "react";
import { useLocation } from "wouter";
import { useFeatureContext } from "../feature/feature";
import { useSubjectOnScreen } from "../feature/subject-actions";
import { PageHeader } from "../kit/layout/page";
import { useLoaded } from "../kit/services";
import { startDocument } from "./commands";
import { DocumentView, type HeaderProps } from "./document-view";

export function DocumentScreen({ id }: { id: string }): ReactNode {
  return id === "new" ? <NewDocument /> : <DocumentView id={id} Header={ScreenHeader} />;
}

const NO_ACTIONS = (): Promise<never[]> => Promise.resolve([]);

function ScreenHeader({ title, actions = NO_ACTIONS, children }: HeaderProps): ReactNode {
  useSubjectOnScreen(actions);
  return <PageHeader title={title}>{children}</PageHeader>;
}

/** If nothing is written in it, it goes again when it is left. */
function NewDocument(): ReactNode {
  const context = useFeatureContext();
  const [, navigate] = useLocation();
  const path = useLoaded(() => startDocument(context), [context]);
  useEffect(() => {
    if (path) navigate(path, { replace: true });
  }, [path, navigate]);
  return <PageHeader title="New document" />;
}
