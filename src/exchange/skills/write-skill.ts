import { type FilePart, LIMITS, type Skill } from "../../domain";
import { fail, formatBytes, newId, ok, type Result, utf8 } from "../../lib";
import { saveSkill, storeFiles } from "../../library";
import type { Store } from "../../store";

import {
  lengthProblem,
  nameProblem,
  readSkillText,
  type SkillFields,
  writeSkillText,
} from "./skill-text";

export interface SkillDraft extends SkillFields {
  /** Stored files, and ones that were just chosen. */
  files: readonly (FilePart | File)[];
}

export interface DraftProblem {
  field: keyof SkillDraft;
  message: string;
}

/** A chosen file goes into the folder that the format has for its kind. */
export function pathInSkill(file: FilePart | File): string {
  if (!(file instanceof File)) return file.name;
  if (/\.(?:py|sh|[cm]?js|ts|sql)$/i.test(file.name)) return `scripts/${file.name}`;
  return `${/\.(?:md|txt)$/i.test(file.name) ? "references" : "assets"}/${file.name}`;
}

/** Stores what the user wrote. What they changed must keep to the format; what came bent may stay so. */
export async function writeSkill(
  store: Store,
  draft: SkillDraft,
  before: Skill | undefined,
): Promise<Result<undefined, DraftProblem>> {
  const [name, description] = [draft.name.trim(), draft.description.trim()];
  const fields = { name, description, body: draft.body.trim() };
  const old = before && { ...before, body: readSkillText(before.text).body };
  const changed = (["name", "description", "body"] as const).filter(
    (field) => fields[field] !== old?.[field],
  );
  const text = old && changed.length === 0 ? old.text : writeSkillText(fields, old?.text);
  const bytes = draft.files.reduce((sum, { size }) => sum + size, utf8(text).length);
  const problems = {
    name: name ? nameProblem(name) : "Give it a name, such as weekly-report.",
    description: description
      ? lengthProblem("description", description)
      : "Say what it does and when to use it. A model chooses it by this.",
    body: fields.body ? undefined : "Write what a model is to do.",
  };
  for (const field of changed) {
    const message = problems[field];
    if (message) return fail({ field, message });
  }
  if (bytes > LIMITS.skillBytes || draft.files.length >= LIMITS.skillFiles) {
    const limit = `${formatBytes(LIMITS.skillBytes)} and ${LIMITS.skillFiles.toLocaleString("en")} files`;
    return fail({ field: "files", message: `A skill can have at most ${limit}.` });
  }

  const chosen = draft.files.filter((file) => file instanceof File);
  const added = await storeFiles(
    store,
    chosen.map((content) => ({ name: pathInSkill(content), content })),
  );
  const files = [...draft.files.flatMap((file) => (file instanceof File ? [] : file)), ...added];
  await saveSkill(store, { id: before?.id ?? newId(), name, description, text, files });
  return ok(undefined);
}
