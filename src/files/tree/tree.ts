import { phrase } from "../../domain";
import { counted, decodeText, fail, formatBytes, ok, type Result } from "../../lib";
import { type Contents, folderOf, type Job, type Member, sizeOf, storedText } from "../contents";
import { createSieve, foldersAbove } from "./sieve";
import type { Entry } from "./zip";

/** So many of the paths that were left out are named. */
const NAMED_PATHS = 30;
const DEEPEST_LEVEL = 100;

/** The path inside the tree's folder, or undefined if it leads out of it. */
function safePath(path: string): string | undefined {
  const names = path
    .normalize()
    .split(/[/\\]/)
    .filter((name) => name && name !== ".");
  const escapes = /^(?:[/\\]|[a-z]:[/\\])/i.test(path) || names.includes("..");
  const isOdd = /\p{Cc}/u.test(path) || names.length === 0 || names.length > DEEPEST_LEVEL;
  return escapes || isOdd ? undefined : names.join("/");
}

function some(paths: readonly string[]): string {
  const more = paths.length - NAMED_PATHS;
  return paths.slice(0, NAMED_PATHS).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** The members' paths and sizes, with the shallowest first, since a preview shows only the start. */
function listing(root: string, members: readonly Member[], omitted: readonly string[]): string {
  const depthOf = ({ path }: Member): number => path.split("/").length;
  const lines = members
    .toSorted((a, b) => depthOf(a) - depthOf(b) || (a.path < b.path ? -1 : 1))
    .map((member) => `${member.path} (${formatBytes(sizeOf(member))})`);
  const head = `${counted(members.length, "file")} in the folder ${JSON.stringify(`${root}/`)}, which tools can read.`;
  return [head, ...(omitted.length > 0 ? [`Left out: ${some(omitted)}.`] : []), "", ...lines].join(
    "\n",
  );
}

/** Reads the entries, whose paths are safe, into the folder `root`. `unsafe` is those that were not. */
export async function readTree(
  {
    root,
    entries,
    skipped,
    unsafe = [],
  }: { root: string; entries: readonly Entry[]; skipped: string[]; unsafe?: string[] },
  job: Job,
): Promise<Result<Omit<Contents, "mime">>> {
  if (entries.length === 0) {
    const all = [...skipped, ...unsafe];
    return fail(
      all.length > 0 ? `holds only what is left out: ${some(all)}.` : "has no files in it.",
    );
  }
  const members = new Map<string, Member>();
  for (const [index, { path, read }] of entries.entries()) {
    const [own, ...brought] = await job.readInside(`${root}/${path}`, await read());
    if (own) members.set(own.path, own);
    // A file of the tree goes before a sheet or an attachment of the same path.
    for (const member of brought) if (!members.has(member.path)) members.set(member.path, member);
    job.onProgress((index + 1) / entries.length);
  }
  const all = [...members.values()];
  return ok({
    text: storedText(listing(root, all, [...skipped, ...unsafe])),
    members: all,
    ...(unsafe.length > 0 && { note: phrase("file.unsafe-paths", { paths: some(unsafe) }) }),
    remarks: skipped.length > 0 ? [phrase("file.ignored-paths", { paths: some(skipped) })] : [],
  });
}

/** A ZIP as a folder of its own name. A lone folder of such a name in it is not nested again. */
export async function readArchive(all: readonly Entry[], job: Job): Promise<Result<Contents>> {
  const unsafe: string[] = [];
  const files = new Map<string, Entry>();
  for (const entry of all) {
    const path = entry.isLink ? undefined : safePath(entry.path);
    if (path === undefined || files.has(path)) unsafe.push(entry.path.replace(/\p{Cc}/gu, "?"));
    else if (!entry.path.endsWith("\\")) files.set(path, entry);
  }

  const sieve = createSieve();
  for (const [path, { read }] of files)
    if (/(?:^|\/)\.gitignore$/.test(path))
      sieve.learn(foldersAbove(path).at(-1) ?? "", decodeText(await read()));
  const skipped = new Set<string>();
  const kept = [...files].flatMap(([path, entry]) => {
    const folders = foldersAbove(path).slice(1);
    const dropped = [...folders, path].find((one) => skipped.has(one) || sieve.drops(one));
    if (dropped) skipped.add(dropped);
    // A file cannot also be a folder.
    else if (folders.some((folder) => files.has(folder.slice(0, -1)))) unsafe.push(path);
    else return { ...entry, path };
    return [];
  });

  const top = foldersAbove(kept[0]?.path ?? "")[1];
  const root = folderOf(job.name);
  const isWrapped =
    top?.startsWith(root.replace(/ \(\d+\)$/, "")) &&
    kept.every(({ path }) => path.startsWith(top));
  const entries = isWrapped
    ? kept.map((entry) => ({ ...entry, path: entry.path.slice(top?.length) }))
    : kept;
  const tree = await readTree({ root, entries, skipped: [...skipped], unsafe }, job);
  return tree.ok ? ok({ ...tree.value, mime: "application/zip" }) : tree;
}
