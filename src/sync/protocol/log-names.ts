import { newId } from "../../lib";
import type { Remote } from "../storage/remote";

/**
 * `edit` and `bulk` are segments of the change log: a small one, and a full one. `snapshot` names
 * the parts of a snapshot. `secrets` holds a device's keys and secrets. `here` says how far it has come.
 */
export type LogKind = "edit" | "bulk" | "snapshot" | "secrets" | "here";

export interface LogObject {
  name: string;
  deviceId: string;
  /** Above that of every object that its writer had listed, so causes sort before their effects. */
  order: number;
  kind: LogKind;
  /** By the storage's clock. Unset for one that this device has just written. */
  modifiedAt?: number;
}

const ORDER_DIGITS = 8;
const LOG_NAME = /^([\da-z]+)-(\d+)-[\da-z]+\.(edit|bulk|snapshot|secrets|here)$/;

/** The random part keeps a name from being used twice, even after a crash or by a copied profile. */
export function logName(deviceId: string, order: number, kind: LogKind): string {
  return `${deviceId}-${String(order).padStart(ORDER_DIGITS, "0")}-${newId().slice(-6)}.${kind}`;
}

/** Oldest first. Whatever else lies in the folder is left alone. */
export async function listLog(remote: Remote): Promise<LogObject[]> {
  const objects = (await remote.list("log")).flatMap(({ name, modifiedAt }) => {
    const [, deviceId, order, kind] = LOG_NAME.exec(name) ?? [];
    return deviceId
      ? { name, deviceId, order: Number(order), kind: kind as LogKind, modifiedAt }
      : [];
  });
  return objects.sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1));
}

export function partPath(snapshotName: string, index: number): string {
  return `snapshots/${snapshotName}.${index}`;
}

export function holdsRecords({ kind }: LogObject): boolean {
  return kind !== "secrets" && kind !== "here";
}
