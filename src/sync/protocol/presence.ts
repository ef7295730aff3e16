import { logName, type LogObject } from "./log-names";
import type { Pass } from "./pass";

// A device that is away may make records that name a file which it never fetched, by forking a chat.
// So a file leaves the storage only when every device has read the snapshot that stopped naming it,
// and has uploaded all that it held. Each says so with one object, `here`, in that snapshot's order.

const DAY_MS = 24 * 60 * 60_000;
/** A device that has been silent for this long is taken for lost. */
const LOST_AFTER_MS = 180 * DAY_MS;
const RENEW_AFTER_MS = 30 * DAY_MS;

/** Ages are measured by the storage's own clock, as a device's may be wrong. */
function ageMs({ log }: Pass, { modifiedAt }: LogObject): number {
  const latest = log.reduce((time, other) => Math.max(time, other.modifiedAt || 0), 0);
  return latest - (modifiedAt || latest);
}

/** Call it when all that this device holds is uploaded. */
export async function announce(pass: Pass): Promise<void> {
  const { deviceId } = pass.store;
  const read = pass.log.findLast(
    ({ name, kind }) => kind === "snapshot" && pass.cursor.seen.includes(name),
  );
  const order = read?.order ?? 0;
  const own = pass.log.filter((object) => object.kind === "here" && object.deviceId === deviceId);
  const current = own.find(
    (object) => object.order >= order && ageMs(pass, object) < RENEW_AFTER_MS,
  );
  if (!current) await write(pass, deviceId, order);
  for (const object of own) if (object !== current) await pass.remote.delete(`log/${object.name}`);
}

/** Speaks for the devices that wrote to the log and have no object, as those on version 1 do not. */
export async function enrolSilent(pass: Pass): Promise<void> {
  const enrolled = pass.log.filter(({ kind }) => kind === "here").map(({ deviceId }) => deviceId);
  for (const deviceId of new Set(pass.log.map((object) => object.deviceId)))
    if (deviceId !== pass.store.deviceId && !enrolled.includes(deviceId))
      await write(pass, deviceId, 0);
}

/** Whether every other device that is not lost has read a snapshot of this order, or a later one. */
export function allHaveRead(pass: Pass, order: number): boolean {
  const others = pass.log.filter(
    (object) =>
      object.kind === "here" &&
      object.deviceId !== pass.store.deviceId &&
      ageMs(pass, object) < LOST_AFTER_MS,
  );
  return others.every(({ deviceId }) =>
    others.some((object) => object.deviceId === deviceId && object.order >= order),
  );
}

async function write(pass: Pass, deviceId: string, order: number): Promise<void> {
  const name = logName(deviceId, order, "here");
  await pass.objects.write(`log/${name}`, {});
  pass.log.unshift({ name, deviceId, order, kind: "here" });
}
