import type { Skill } from "../../domain";
import { SKILL_FILE, skillFilesIn, skillFolder } from "../../library";
import type { Store } from "../../store";
import { Uint8ArrayReader, ZipWriter } from "../zip";

/** The skill as it came, or as it was edited: its `SKILL.md` alone, or a ZIP of its folder if there is more. */
export async function exportSkill(store: Store, skill: Skill): Promise<File> {
  const original = skill.original && (await store.files.get(skill.original.fileId));
  const main = new File([original ?? skill.text], SKILL_FILE, { type: "text/markdown" });
  if (skill.files.length === 0) return main;

  const folder = skillFolder(skill);
  const contents = new Map<string, Blob>([[`${folder}/${SKILL_FILE}`, main]]);
  for (const { name, fileId } of skillFilesIn(folder, skill)) {
    const blob = await store.files.get(fileId);
    if (!blob) throw new Error(`“${name}” is not on this device, so the skill was not exported.`);
    contents.set(name, blob);
  }

  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const packed = new Response(readable).blob();
  const zip = new ZipWriter(writable);
  for (const [path, blob] of contents) {
    // Modes are not stored, and a skill's scripts are run by their paths.
    const executable = (await blob.slice(0, 2).text()) === "#!";
    const bytes = new Uint8Array(await blob.arrayBuffer());
    await zip.add(path, new Uint8ArrayReader(bytes), { executable });
  }
  await zip.close();
  return new File([await packed], `${folder}.zip`, { type: "application/zip" });
}
