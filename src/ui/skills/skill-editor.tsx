import { Paperclip, X } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import type { Skill } from "../../domain";
import {
  type DraftProblem,
  pathInSkill,
  readSkillText,
  type SkillDraft,
  writeSkill,
} from "../../exchange/skills";
import { formatBytes } from "../../lib";
import { Button, IconButton } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { Notice } from "../kit/layout/notice";
import { RowList } from "../kit/layout/page";
import { showToast } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { EarlierVersions } from "../versions/earlier-versions";
import styles from "./skills.module.css";

/** What was typed when the dialog closed unsaved, by the skill's id and time. A stray Escape must not lose it. */
const unsaved = new Map<string, SkillDraft>();

/** Edits a skill or, with none, writes one. */
export function SkillEditor({ skill, onClose }: { skill?: Skill; onClose: () => void }): ReactNode {
  const { store } = useServices();
  const key = `${skill?.id} ${skill?.updatedAt}`;
  const [draft, setDraft] = useState(
    (): SkillDraft =>
      unsaved.get(key) ?? {
        name: skill?.name ?? "",
        description: skill?.description ?? "",
        body: skill ? readSkillText(skill.text).body : "",
        files: skill?.files ?? [],
      },
  );
  const [problem, setProblem] = useState<DraftProblem>();
  const picker = useRef<HTMLInputElement>(null);
  const errorAt = (field: keyof SkillDraft): string | undefined =>
    problem?.field === field ? problem.message : undefined;

  function change(patch: Partial<SkillDraft>): void {
    setDraft({ ...draft, ...patch });
    unsaved.set(key, { ...draft, ...patch });
    setProblem(undefined);
  }
  function addFiles(chosen: readonly File[]): void {
    const paths = chosen.map(pathInSkill);
    change({
      files: [...draft.files.filter((file) => !paths.includes(pathInSkill(file))), ...chosen],
    });
  }
  function restore(text: string): void {
    const { name, description, body } = readSkillText(text, draft.name);
    change({ name, description, body });
  }
  async function save(): Promise<void> {
    const saved = await writeSkill(store, draft, skill);
    if (!saved.ok) return setProblem(saved.error);
    unsaved.delete(key);
    onClose();
  }
  function leave(): void {
    if (unsaved.has(key)) {
      const action = { label: "Discard it", run: () => unsaved.delete(key) };
      showToast({ text: "Not saved. The editor keeps your text until you reload.", action });
    }
    onClose();
  }

  return (
    <FormDialog
      wide
      title={skill ? "Edit skill" : "New skill"}
      action="Save"
      onSubmit={save}
      onClose={leave}
      aside={
        <>
          <Button variant="ghost" icon={Paperclip} onClick={() => picker.current?.click()}>
            Add files
          </Button>
          {skill && (
            <EarlierVersions ownerIds={[skill.id]} current={skill.text} onRestore={restore} />
          )}
        </>
      }
    >
      <Field label="Name" hint="Small letters, digits and hyphens." error={errorAt("name")}>
        <input
          data-autofocus
          autoCapitalize="none"
          spellCheck={false}
          value={draft.name}
          onChange={(event) => change({ name: event.target.value })}
        />
      </Field>
      <Field
        label="Description"
        hint="What it does, and when to use it. Until it loads the skill, a model sees only this."
        error={errorAt("description")}
      >
        <textarea
          dir="auto"
          rows={2}
          value={draft.description}
          onChange={(event) => change({ description: event.target.value })}
        />
      </Field>
      <Field label="Instructions" hint="Markdown." error={errorAt("body")}>
        <textarea
          dir="auto"
          rows={12}
          className={styles.source}
          value={draft.body}
          onChange={(event) => change({ body: event.target.value })}
        />
      </Field>
      {errorAt("files") && <Notice tone="error">{errorAt("files")}</Notice>}
      {draft.files.length > 0 && (
        <RowList label="Files">
          {draft.files.map((file, index) => (
            <li key={index}>
              <bdi className="grow truncate">{pathInSkill(file)}</bdi>
              <span className="muted">{formatBytes(file.size)}</span>
              <IconButton
                icon={X}
                label={`Remove ${pathInSkill(file)}`}
                onClick={() => change({ files: draft.files.toSpliced(index, 1) })}
              />
            </li>
          ))}
        </RowList>
      )}
      <input
        ref={picker}
        hidden
        type="file"
        multiple
        aria-label="Files of the skill"
        onChange={({ target }) => {
          addFiles(Array.from(target.files ?? []));
          target.value = "";
        }}
      />
    </FormDialog>
  );
}
