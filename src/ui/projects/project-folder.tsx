import { FolderSync, Unlink } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Project } from "../../domain";
import { folderOfProject, type LinkedFolder, linkFolder, listLinked } from "../../files/linked";
import { canPickFolder, pickFolder } from "../../lib";
import { Button, IconButton } from "../kit/controls/button";
import { Notice, Spinner } from "../kit/layout/notice";
import { RowList, Section } from "../kit/layout/page";
import { attempt, showUndo } from "../kit/layout/toast";
import { useLive, useLoaded, useServices } from "../kit/services";

/** A browser that cannot reach a folder is not told of it. */
export function ProjectFolder({ project: { id } }: { project: Project }): ReactNode {
  const { store } = useServices();
  const link = useLive(
    async () => ({ folder: await folderOfProject(store.read, id) }),
    [store, id],
  );
  if (!link || !canPickFolder()) return null;

  async function choose(): Promise<void> {
    const handle = await pickFolder("projects", "read");
    if (handle) await linkFolder(store, id, handle);
  }
  return (
    <Section
      title="Folder on this device"
      description="Tools read it as it is at that moment. A change to it is shown to you first, and is made only if you accept it."
      actions={
        !link.folder && (
          <Button icon={FolderSync} onClick={() => attempt(choose())}>
            Link a folder
          </Button>
        )
      }
    >
      {link.folder && <FolderRow key={link.folder.root} link={link.folder} />}
    </Section>
  );
}

function FolderRow({ link }: { link: LinkedFolder }): ReactNode {
  // Each change to the project reads the link again, which is no reason to list the folder again.
  const [folder] = useState(link);
  const { store } = useServices();
  const { projectId, handle } = folder;
  const [asked, setAsked] = useState(0);
  const state = useLoaded(async () => {
    const mayRead = (await handle.queryPermission({ mode: "read" })) === "granted";
    return {
      listing: mayRead ? await listLinked(store, folder, new AbortController().signal) : undefined,
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- Each time that permission is asked for, it is read again.
  }, [store, folder, handle, asked]);
  const listing = state?.listing;
  const count = listing?.ok ? listing.value.files.length : 0;

  async function unlink(): Promise<void> {
    await linkFolder(store, projectId, undefined);
    showUndo(`${handle.name} unlinked`, () => linkFolder(store, projectId, handle));
  }
  const allow = (): void =>
    attempt(handle.requestPermission({ mode: "read" }).then(() => setAsked(asked + 1)));

  return (
    <>
      <RowList label="Linked folder">
        <li>
          <FolderSync aria-hidden />
          <span className="grow truncate">{handle.name}</span>
          {!state && <Spinner label="Reading" />}
          {state && !listing && <Button onClick={allow}>Allow access</Button>}
          {listing?.ok && (
            <span className="muted">
              {count.toLocaleString("en")} {count === 1 ? "file" : "files"}
            </span>
          )}
          <IconButton
            icon={Unlink}
            label={`Unlink ${handle.name}`}
            onClick={() => attempt(unlink())}
          />
        </li>
      </RowList>
      {listing?.ok === false && <Notice tone="error">{listing.error}</Notice>}
    </>
  );
}
