import { FileCode, FilePlus, FileText, Upload } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { Link } from "wouter";
import { documentPath, type DocumentRecord, documentTitle, type Project } from "../../domain";
import { importDocument } from "../../exchange/documents";
import { listedDocuments } from "../../library";
import { dayOf } from "../chat-list/days";
import { useFeatureContext } from "../feature/feature";
import { useActionsOn } from "../feature/subject-actions";
import { Button } from "../kit/controls/button";
import { MenuButton } from "../kit/controls/menu";
import { EmptyState, Notice, Spinner } from "../kit/layout/notice";
import { Page, RowList, Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useLive, useProjects, useServices } from "../kit/services";
import { useTask } from "../kit/use-task";
import { startDocument } from "./commands";
import styles from "./documents.module.css";

const ROWS_AT_ONCE = 200;

export function DocumentsScreen(): ReactNode {
  const { store } = useServices();
  const all = useLive(async () => listedDocuments(await store.read.all("documents")), [store]);
  const { buttons, notice } = useAdding();
  return (
    <Page title="Documents" actions={all?.length !== 0 && buttons}>
      {notice}
      {all?.length === 0 && (
        <EmptyState icon={FileText} title="No documents yet" actions={buttons}>
          Write one here, import a Markdown or Word file, or ask a model to draft one in any chat.
        </EmptyState>
      )}
      {all && <DocumentRows records={all} namesProjects />}
    </Page>
  );
}

export function ProjectDocuments({ project: { id } }: { project: Project }): ReactNode {
  const { store } = useServices();
  const records = useLive(
    async () => listedDocuments(await store.read.documents({ projectId: id })),
    [store, id],
  );
  const { buttons, notice } = useAdding(id);
  return (
    <Section
      title="Documents"
      description="The model of every chat here can read them and propose changes."
      actions={buttons}
    >
      {notice}
      {records && <DocumentRows records={records} />}
    </Section>
  );
}

function useAdding(projectId?: string): { buttons: ReactNode; notice: ReactNode } {
  const context = useFeatureContext();
  const input = useRef<HTMLInputElement>(null);
  const [problems, setProblems] = useState<readonly string[]>([]);
  const [busy, start] = useTask();

  async function take(files: readonly File[]): Promise<void> {
    setProblems([]);
    const documents = await context.services.documents();
    for (const file of files) {
      const made = await importDocument(documents, file, projectId);
      if (!made.ok) setProblems((before) => [...before, made.error]);
      else if (files.length === 1) context.navigate(documentPath(made.value));
    }
  }

  const buttons = (
    <>
      <Button
        variant={projectId ? "secondary" : "ghost"}
        icon={Upload}
        disabled={busy}
        onClick={() => input.current?.click()}
      >
        Import
      </Button>
      <Button
        variant={projectId ? "secondary" : "primary"}
        icon={FilePlus}
        aria-label="New document"
        onClick={() => attempt(startDocument(context, projectId).then(context.navigate))}
      >
        New
      </Button>
    </>
  );
  const notice = (
    <>
      <input
        ref={input}
        type="file"
        aria-label="Import documents"
        hidden
        multiple
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          target.value = "";
          start(() => take(files));
        }}
      />
      {busy && <Spinner label="Importing" />}
      {problems.length > 0 && (
        <Notice tone="error">
          {problems.map((problem, index) => (
            <p key={index}>{problem}</p>
          ))}
        </Notice>
      )}
    </>
  );
  return { buttons, notice };
}

function DocumentRows({
  records,
  namesProjects,
}: {
  records: readonly DocumentRecord[];
  namesProjects?: boolean;
}): ReactNode {
  const projects = useProjects();
  const [count, setCount] = useState(ROWS_AT_ONCE);
  if (records.length === 0) return null;
  return (
    <>
      <RowList label="Documents">
        {records.slice(0, count).map((record) => (
          <Row
            key={record.id}
            record={record}
            project={namesProjects ? projects.find(({ id }) => id === record.projectId) : undefined}
          />
        ))}
      </RowList>
      {records.length > count && (
        <Button onClick={() => setCount(count + ROWS_AT_ONCE)}>
          Show more ({records.length - count} left)
        </Button>
      )}
    </>
  );
}

function Row({
  record,
  project,
}: {
  record: DocumentRecord;
  project: Project | undefined;
}): ReactNode {
  const actions = useActionsOn("document", { document: record });
  const Icon = record.language === undefined ? FileText : FileCode;
  const title = documentTitle(record);
  return (
    <li>
      <Link href={documentPath(record.id)} className={styles.row}>
        <Icon aria-hidden />
        <bdi className="truncate">{title}</bdi>
        <span className="muted truncate">
          {[project?.name, dayOf(record.editedAt)].filter(Boolean).join(" · ")}
        </span>
      </Link>
      <MenuButton label={`Options for ${title}`} items={actions} />
    </li>
  );
}
