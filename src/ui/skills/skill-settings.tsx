import { Download, Eye, FileUp, FolderUp, Link2, Pencil, Plus, Trash2, Upload } from "lucide-react";
import { type ChangeEvent, type ReactNode, useRef, useState } from "react";
import { listedByName, type Skill } from "../../domain";
import {
  exportSkill,
  skillsFromAddress,
  skillsFromFiles,
  type SkillsReport,
} from "../../exchange/skills";
import { counted } from "../../lib";
import { switchSkill } from "../../library";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { MenuButton } from "../kit/controls/menu";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { download } from "../kit/download";
import { Notice, Spinner } from "../kit/layout/notice";
import { RowList, Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import text from "../kit/text.module.css";
import { trashWithUndo } from "../kit/trash-with-undo";
import { useTask } from "../kit/use-task";
import { SkillEditor } from "./skill-editor";
import { SkillReview } from "./skill-review";
import styles from "./skills.module.css";

type Shown = { dialog: "address" | "new" } | { dialog: "review" | "edit"; id: string };

export function SkillSettings(): ReactNode {
  const { store } = useServices();
  const skills = useLive(async () => listedByName(await store.read.all("skills")), [store]);
  const [shown, setShown] = useState<Shown>();
  const [report, setReport] = useState<SkillsReport>();
  const [busy, start] = useTask();
  const [files, folder] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  if (!skills) return null;
  const skill = skills.find(({ id }) => shown && "id" in shown && id === shown.id);
  const close = (): void => setShown(undefined);

  function settle(outcome: SkillsReport): void {
    setReport(outcome);
    const id = outcome.skills.length === 1 && outcome.skills[0]?.id;
    setShown(id && outcome.failures.length === 0 ? { dialog: "review", id } : undefined);
  }
  function take({ target }: ChangeEvent<HTMLInputElement>): void {
    const chosen = Array.from(target.files ?? []);
    target.value = "";
    if (chosen.length > 0) start(async () => settle(await skillsFromFiles(store, chosen)));
  }

  return (
    <Section
      title="Skills"
      description="Instructions and files for one kind of task, in the Agent Skills format. A model sees the names and descriptions of those that are on, and loads one when it needs it."
    >
      <div className="row">
        <Button icon={Plus} onClick={() => setShown({ dialog: "new" })}>
          New skill
        </Button>
        <MenuButton
          label="Import a skill"
          icon={Upload}
          words="Import"
          items={[
            { label: "SKILL.md or ZIP", icon: FileUp, run: () => files.current?.click() },
            { label: "Folder", icon: FolderUp, run: () => folder.current?.click() },
            { label: "Address", icon: Link2, run: () => setShown({ dialog: "address" }) },
          ]}
        />
        {busy && <Spinner label="Importing" />}
      </div>
      <input ref={files} hidden type="file" multiple aria-label="Skill files" onChange={take} />
      <input
        ref={folder}
        hidden
        type="file"
        aria-label="Skill folder"
        {...{ webkitdirectory: "" }}
        onChange={take}
      />
      <Outcome report={busy ? undefined : report} />
      {skills.length === 0 ? (
        <p className="muted">None yet. Write one, or import one that somebody has published.</p>
      ) : (
        <RowList label="Skills">
          {skills.map((one) => (
            <SkillRow
              key={one.id}
              skill={one}
              onShow={(dialog) => setShown({ dialog, id: one.id })}
            />
          ))}
        </RowList>
      )}
      {shown?.dialog === "address" && <AddressDialog onImported={settle} onClose={close} />}
      {shown?.dialog === "new" && <SkillEditor onClose={close} />}
      {shown?.dialog === "edit" && skill && <SkillEditor skill={skill} onClose={close} />}
      {shown?.dialog === "review" && skill && <SkillReview skill={skill} onClose={close} />}
    </Section>
  );
}

/** The status element is always there, because one that appears with its text is not announced. */
function Outcome({ report }: { report: SkillsReport | undefined }): ReactNode {
  const { skills = [], failures = [] } = report ?? {};
  const added = skills.filter(({ id }) => id).length;
  const known = skills.length - added;
  return (
    <>
      <div role="status" className={skills.length > 0 ? undefined : "visually-hidden"}>
        {skills.length > 0 && (
          <Notice tone="success">
            Imported {counted(added, "skill")}.{known > 0 && ` You had ${known} already.`}
          </Notice>
        )}
      </div>
      {failures.length > 0 && (
        <Notice tone="error">
          {failures.map((failure, index) => (
            <p key={index}>{failure}</p>
          ))}
        </Notice>
      )}
    </>
  );
}

function SkillRow({
  skill,
  onShow,
}: {
  skill: Skill;
  onShow: (dialog: "review" | "edit") => void;
}): ReactNode {
  const { store } = useServices();
  const { id, name, description, isOn } = skill;
  const save = async (): Promise<void> => {
    const file = await exportSkill(store, skill);
    download(file.name, file);
  };
  return (
    <li>
      <div className="grow">
        <div className={styles.title}>
          <bdi className={classes(text.name, "truncate")}>{name}</bdi>
          <span className={classes(text.badge, isOn && styles.on)}>{isOn ? "On" : "Off"}</span>
        </div>
        <p dir="auto" className={classes(styles.description, "muted")}>
          {description}
        </p>
      </div>
      {isOn ? (
        <Button variant="ghost" onClick={() => attempt(switchSkill(store, id, false))}>
          Switch off
        </Button>
      ) : (
        <Button onClick={() => onShow("review")}>Review</Button>
      )}
      <MenuButton
        label={`Options for ${name}`}
        items={[
          isOn && { label: "View", icon: Eye, run: () => onShow("review") },
          { label: "Edit", icon: Pencil, run: () => onShow("edit") },
          { label: "Export", icon: Download, run: () => attempt(save()) },
          "separator",
          {
            label: "Delete",
            icon: Trash2,
            danger: true,
            run: () => attempt(trashWithUndo(store, "skills", id, "Skill")),
          },
        ]}
      />
    </li>
  );
}

function AddressDialog({
  onImported,
  onClose,
}: {
  onImported: (report: SkillsReport) => void;
  onClose: () => void;
}): ReactNode {
  const { store } = useServices();
  const [address, setAddress] = useState("");
  const [error, setError] = useState<string>();
  const [isFetching, setFetching] = useState(false);
  async function fetchSkills(): Promise<void> {
    setError(undefined);
    setFetching(true);
    const report = await skillsFromAddress(store, address).finally(() => setFetching(false));
    if (report.skills.length > 0) onImported(report);
    else setError(report.failures.join(" "));
  }
  return (
    <FormDialog
      title="Import a skill from an address"
      action={isFetching ? "Importing…" : "Import"}
      disabled={!address.trim()}
      onSubmit={fetchSkills}
      onClose={onClose}
    >
      <Field
        label="Address"
        hint="A SKILL.md, a ZIP, or a repository or folder on GitHub."
        error={error}
      >
        <input
          data-autofocus
          type="url"
          value={address}
          onChange={(event) => setAddress(event.target.value)}
        />
      </Field>
    </FormDialog>
  );
}
