import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { say } from "../../src/domain";
import { readBytes } from "../../src/files/read-bytes";

/** What the app's reader makes of the bytes, with its text, notes and members as plain strings. */
export async function readAs(name, content, settings = {}) {
  const bytes = new Uint8Array(Buffer.from(content));
  const { value, error } = await readBytes(bytes, {
    name,
    locales: ["en-GB"],
    onProgress() {},
    ...settings,
  });
  if (error) return { error };
  const textOf = ({ text }, own) => text && (text.blob ?? own).text();
  const members = (value.members ?? []).map(async ({ path, data, contents }) => [
    path,
    await textOf(contents, new Blob([data])),
  ]);
  return {
    ...value,
    text: await textOf(value, new Blob([bytes])),
    notes: [value.note ?? [], value.remarks ?? []].flat().map(say).join(" "),
    members: Object.fromEntries(await Promise.all(members)),
  };
}

export const readPath = (path) => readAs(basename(path), readFileSync(path));

/** One of the files that other programs wrote. `make.py` beside them says what is in each. */
export const readFixture = (name) => readPath(`tests/fixtures/documents/${name}`);
