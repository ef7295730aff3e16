import { type ReactNode, useMemo } from "react";
import type { Skill } from "../../domain";
import { readSkillText, textIn } from "../../exchange/skills";
import { counted } from "../../lib";
import { SKILL_FILE, switchSkill } from "../../library";
import { FileView } from "../attachments/file-view";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Dialog } from "../kit/dialogs/dialog";
import { Notice } from "../kit/layout/notice";
import { attempt, showToast } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import text from "../kit/text.module.css";
import styles from "./skills.module.css";

const SHOWN_CHARS = 200_000;
/** Tag characters and overrides of direction, which a model reads and a person does not see. */
const UNSEEN = /[\u{e0020}-\u{e007e}\u202d\u202e]/u;

/** All that a skill would put before a model. It is shown as source, where nothing can hide in a comment. */
export function SkillReview({ skill, onClose }: { skill: Skill; onClose: () => void }): ReactNode {
  const { store } = useServices();
  const { id, name, description, origin, files, isOn } = skill;
  const { fields, warnings } = useMemo(() => readSkillText(skill.text), [skill.text]);
  const [needs, tools] = [textIn(fields.compatibility), textIn(fields["allowed-tools"])];
  const cautions = [
    ...warnings,
    UNSEEN.test(skill.text + description) &&
      "It holds invisible characters, which a model can read.",
    files.length === 0 &&
      /[`(\s](?:scripts|references|assets)\/\w/.test(skill.text) &&
      "It names files that did not come with it. Import its whole folder for those.",
    skill.text.length > SHOWN_CHARS &&
      "Only the start of its text is shown. Export it to read all.",
  ].filter(Boolean);

  async function switchOn(): Promise<void> {
    if (await switchSkill(store, id, true))
      showToast({ text: `The other skill called ${name} was switched off.` });
    onClose();
  }
  const actions = !isOn && (
    <>
      <Button onClick={onClose}>Leave it off</Button>
      <Button variant="primary" onClick={() => attempt(switchOn())}>
        Switch on
      </Button>
    </>
  );

  return (
    <Dialog wide title={name} onClose={onClose} actions={actions}>
      <div className={classes("stack", text.words)}>
        <p dir="auto">{description}</p>
        <p className="muted">
          {origin
            ? `Imported from ${origin === "backup" ? "a backup" : origin}.`
            : "Written by you."}
          {needs && ` It says that it needs: ${needs}`}
        </p>
        {cautions.length > 0 && (
          <Notice tone="warning">
            {cautions.map((caution, index) => (
              <p key={index}>{caution}</p>
            ))}
          </Notice>
        )}
        {tools && (
          <Notice>
            It lists allowed tools ({tools}). That grants nothing here: each tool asks as it always
            does.
          </Notice>
        )}
        <pre role="group" aria-label={SKILL_FILE} tabIndex={0} className={text.code}>
          {skill.text.slice(0, SHOWN_CHARS)}
        </pre>
        {files.length > 0 && (
          <>
            <p className="muted">
              {counted(files.length, "more file")}. Scripts run only in the chat's consoles, with no
              network.
            </p>
            <ul aria-label="Files" className={styles.files}>
              {files.map((file, index) => (
                <li key={index}>
                  <FileView file={file} />
                </li>
              ))}
            </ul>
          </>
        )}
      </div>
    </Dialog>
  );
}
