import { loadAhead } from "./in-flight";
import { holdsRecords, listLog, partPath } from "./log-names";
import {
  type Manifest,
  manifestSchema,
  type Segment,
  statesIn,
  statesSchema,
  type Unreadable,
} from "./objects";
import type { Pass } from "./pass";

/** An object can be replaced between the listing and the read. */
const MOST_LISTINGS = 3;

type Unapplied = Unreadable | "refused";

/** Applies every object of the log that this device has not seen. One that is unreadable is left for later. */
export async function pull(pass: Pass): Promise<void> {
  for (let listings = 1; ; listings++) {
    pass.log = await listLog(pass.remote);
    pass.refused = [];
    const unapplied = await readUnseen(pass);
    if (listings < MOST_LISTINGS && [...unapplied.values()].includes("missing")) continue;
    pass.damaged = [...unapplied].flatMap(([name, reason]) => (reason === "refused" ? [] : name));
    break;
  }

  const { seen, uploading } = pass.cursor;
  if (uploading && pass.damaged.includes(uploading)) {
    await pass.remote.delete(`log/${uploading}`);
    pass.damaged = pass.damaged.filter((name) => name !== uploading);
    pass.log = pass.log.filter(({ name }) => name !== uploading);
  }
  // Sync never leaves the log empty, so someone else has emptied it.
  if (seen.length > 0 && !pass.log.some(holdsRecords)) await pass.replica.requeueAll();
  const listed = new Set(pass.log.map(({ name }) => name));
  const isCurrent = (name: string): boolean => {
    const [object = "", part] = name.split("/");
    return listed.has(object) && (part === undefined || !seen.includes(object));
  };
  await pass.save({ seen: seen.filter(isCurrent), uploading: undefined });
}

async function readUnseen(pass: Pass): Promise<Map<string, Unapplied>> {
  const seen = new Set(pass.cursor.seen);
  const unseen = pass.log.filter((object) => holdsRecords(object) && !seen.has(object.name));
  const unapplied = new Map<string, Unapplied>();
  const contents = loadAhead(unseen, ({ name, kind }) =>
    pass.objects.read<Manifest | Segment>(
      `log/${name}`,
      kind === "snapshot" ? manifestSchema : statesSchema,
    ),
  );
  let count = 0;
  for await (const [{ name }, content] of contents) {
    let reason: Unapplied | undefined;
    if (typeof content === "string") reason = content;
    else if ("states" in content) reason = await apply(pass, name, content);
    else reason = await readSnapshot(pass, name, content);
    if (reason) unapplied.set(name, reason);
    else pass.report({ step: "download", done: ++count / unseen.length });
  }
  return unapplied;
}

async function readSnapshot(
  pass: Pass,
  name: string,
  manifest: Manifest,
): Promise<Unapplied | undefined> {
  const has = (object: string): boolean => pass.cursor.seen.includes(object);
  let reason: Unapplied | undefined;
  if (!manifest.skippable || !manifest.replaces.every(has)) {
    // Queueing everything first leaves queued just what the snapshot lacks, so lost objects heal.
    if (!has(`${name}/begun`)) await pass.replica.requeueAll();
    await markSeen(pass, `${name}/begun`);
    const indexes = [...Array(manifest.parts).keys()].filter((index) => !has(`${name}/${index}`));
    const parts = loadAhead(indexes, (index) =>
      pass.objects.read(partPath(name, index), statesSchema),
    );
    for await (const [index, part] of parts) {
      if (part === "missing") return part;
      reason = (part === "damaged" ? part : await apply(pass, `${name}/${index}`, part)) ?? reason;
      pass.report({ step: "download", done: (index + 1) / manifest.parts });
    }
  }
  if (reason) return reason;
  const seen = [...pass.cursor.seen, name];
  await pass.save({ seen, snapshotParts: manifest.parts, filesUnchecked: true });
  return undefined;
}

/** An object with a record that this version cannot take stays unseen, so this device never replaces it. */
async function apply(pass: Pass, name: string, segment: Segment): Promise<Unapplied | undefined> {
  const refusals = await pass.replica.apply(statesIn(segment));
  pass.refused.push(...refusals);
  if (refusals.length > 0) return "refused";
  await markSeen(pass, name);
  return undefined;
}

function markSeen(pass: Pass, name: string): Promise<void> {
  return pass.save({ seen: [...new Set([...pass.cursor.seen, name])] });
}
