import type { RemoteObject } from "../storage/remote";
import { dropFiles, reconcileFiles, releasedFiles } from "./files";
import { loadAhead, mapAhead } from "./in-flight";
import { type LogKind, partPath } from "./log-names";
import { type Manifest, statesSchema } from "./objects";
import type { Pass } from "./pass";
import { cut, push } from "./push";

// An object is deleted only by a device that has read it and has then uploaded all that it held.
// Devices that tidy at once therefore repeat each other's work, and never undo it.

/** After this, parts that no manifest names are taken for a snapshot that will not be finished. */
const ABANDONED_PARTS_MS = 7 * 24 * 60 * 60_000;

/** Keeps the log bounded, and rids the storage of what was purged. */
export async function compact(pass: Pass): Promise<void> {
  const { cursor, tuning } = pass;
  await retire(pass, cursor.retiring);
  if (cursor.filesUnchecked) {
    await reconcileFiles(pass);
    await pass.save({ filesUnchecked: false });
  }
  const sinceSnapshotMs = Math.abs(pass.now() - (cursor.snapshotAt ?? -Infinity));
  const isDue =
    seenOf(pass, "bulk").length > Math.min(tuning.mostSegments, cursor.snapshotParts) ||
    seenOf(pass, "snapshot").length > 1 ||
    ((cursor.holdsPurged || releasedFiles(pass).length > 0) &&
      sinceSnapshotMs >= tuning.purgeSnapshotMs);
  if (isDue && pass.damaged.length + pass.refused.length === 0) await snapshot(pass, false);
  else if (seenOf(pass, "edit").length > tuning.mostSegments) await foldEdits(pass);
}

/**
 * Writes all that this device has as a snapshot, in place of the log. A rebuild also replaces what
 * is damaged, and makes every device read the result and upload what it finds lacking.
 */
export async function snapshot(pass: Pass, isRebuild: boolean): Promise<void> {
  // The latest edits stay in the log, so a device that lacks only those need not read the snapshot.
  const folded = isRebuild ? [] : await foldEdits(pass);
  const replaces = [
    ...seenOf(pass, "edit", "bulk", "snapshot").filter((name) => !folded.includes(name)),
    ...(isRebuild ? pass.damaged : []),
  ];
  const object = pass.name("snapshot");
  const snapshotAt = pass.now();
  await deleteParts(pass, []);

  const manifest: Manifest = { parts: 0, replaces, skippable: !isRebuild };
  const total = await pass.replica.count();
  let written = 0;
  for await (const { states, hasUnsent } of pass.replica.all(pass.tuning.segmentRecords)) {
    pass.report({ step: "snapshot", done: Math.min(1, written / total) });
    for (const piece of cut(states, pass.tuning.mostSegmentChars))
      await pass.objects.write(partPath(object.name, manifest.parts++), { states: piece.states });
    if (hasUnsent) manifest.skippable = false;
    written += states.length;
  }

  // Files go before the manifest appears, as that is what makes the other devices check theirs.
  // What was damaged may have referred to files, and may yet come back from another device.
  const storageNow = latestTime(await pass.remote.list("snapshots"));
  const unused = await reconcileFiles(pass);
  const names = pass.damaged.length === 0 ? await dropFiles(pass, unused, storageNow) : [];

  const known = pass.cursor.unusedFiles?.since;
  const since = pass.remote.isCarried
    ? Object.fromEntries(names.map((name) => [name, known?.[name] ?? snapshotAt]))
    : undefined;

  await pass.save({ uploading: object.name });
  await pass.objects.write(`log/${object.name}`, manifest);
  pass.log.push(object);
  await pass.save({
    uploading: undefined,
    seen: [...pass.cursor.seen, object.name],
    snapshotParts: manifest.parts,
    snapshotAt,
    holdsPurged: false,
    unusedFiles: names.length > 0 ? { names, order: object.order, since } : undefined,
  });
  await retire(pass, replaces);
  pass.damaged = pass.damaged.filter((name) => !replaces.includes(name));
}

/** Replaces the small segments by the present state of their records. Resolves to the segments that hold it. */
async function foldEdits(pass: Pass): Promise<string[]> {
  const edits = seenOf(pass, "edit");
  const before = new Set(pass.log);
  let isLost = false;
  for await (const [, segment] of loadAhead(edits, (name) =>
    pass.objects.read(`log/${name}`, statesSchema),
  )) {
    // A segment that is missing has been replaced by another device.
    if (segment === "damaged") isLost = true;
    else if (segment !== "missing") await pass.replica.requeue(segment.states);
  }
  if (isLost) await pass.replica.requeueAll();
  await push(pass);
  await retire(pass, edits);
  return pass.log
    .filter((object) => !before.has(object) && object.kind === "edit")
    .map(({ name }) => name);
}

async function retire(pass: Pass, names: readonly string[]): Promise<void> {
  if (names.length === 0) return;
  await pass.save({ retiring: [...names] });
  await mapAhead(names, (name) => pass.remote.delete(`log/${name}`));
  pass.log = pass.log.filter(({ name }) => !names.includes(name));
  if (names.some((name) => name.endsWith(".snapshot"))) await deleteParts(pass, names);
  await pass.save({ retiring: [] });
}

/** Deletes the parts of the given snapshots, and of those that were never finished. */
async function deleteParts(pass: Pass, retired: readonly string[]): Promise<void> {
  const listed = new Set(pass.log.map(({ name }) => name));
  const parts = await pass.remote.list("snapshots");
  const storageNow = latestTime(parts);
  const unwanted = parts.filter(({ name, modifiedAt }) => {
    const owner = /^(.+\.snapshot)\.\d+$/.exec(name)?.[1];
    if (!owner || listed.has(owner)) return false;
    const isOwn = owner.startsWith(`${pass.store.deviceId}-`);
    // A carried part keeps its date, so an old one may have come just now, ahead of its manifest.
    const isAbandoned = !pass.remote.isCarried && storageNow - modifiedAt > ABANDONED_PARTS_MS;
    return isOwn || retired.includes(owner) || isAbandoned;
  });
  await mapAhead(unwanted, ({ name }) => pass.remote.delete(`snapshots/${name}`));
}

function seenOf({ log, cursor }: Pass, ...kinds: LogKind[]): string[] {
  const seen = new Set(cursor.seen);
  return log
    .filter(({ name, kind }) => kinds.includes(kind) && seen.has(name))
    .map(({ name }) => name);
}

/** Ages are measured by the storage's own clock, as a device's may be wrong. */
function latestTime(objects: readonly RemoteObject[]): number {
  return objects.reduce((latest, { modifiedAt }) => Math.max(latest, modifiedAt), 0);
}
