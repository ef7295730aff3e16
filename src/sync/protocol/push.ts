import {
  declaredFileIds,
  isEmptied,
  isTableName,
  type RecordState,
  stampDevice,
  stampTimeMs,
} from "../../domain";
import { stringifyWithBytes } from "../../lib";
import { uploadFiles } from "./files";
import type { Pass } from "./pass";

/** Uploads every unsent state, each after the files that it refers to. */
export async function push(pass: Pass): Promise<void> {
  const { replica, tuning } = pass;
  const total = await replica.countUnsent();
  if (total === 0) return;
  // Only a full batch leads to another, or an answer that is being written would never let it end.
  for (let sent = 0, isFull = true; isFull;) {
    pass.report({ step: "upload", done: Math.min(1, sent / total) });
    const { states, damaged } = await replica.unsent(tuning.segmentRecords);
    isFull = states.length + damaged.length === tuning.segmentRecords;
    await uploadFiles(
      pass,
      states.flatMap(({ record }) => declaredFileIds(record)),
    );
    for (const piece of cut(states, tuning.mostSegmentChars)) {
      const object = pass.name(isFull || piece.chars >= tuning.fullSegmentChars ? "bulk" : "edit");
      await pass.save({ uploading: object.name });
      await pass.objects.write(`log/${object.name}`, { states: piece.states });
      pass.log.push(object);
      await pass.save({ uploading: undefined, seen: [...pass.cursor.seen, object.name] });
    }
    if (states.some((state) => isNewPurge(pass, state))) await pass.save({ holdsPurged: true });
    await replica.markSent([...states, ...damaged]);
    pass.withheld += damaged.length;
    sent += states.length;
  }
}

/** The states in pieces of at most `mostChars` of JSON. A larger state makes a piece by itself. */
export function cut(
  states: readonly RecordState[],
  mostChars: number,
): { states: RecordState[]; chars: number }[] {
  const pieces: ReturnType<typeof cut> = [];
  for (const state of states) {
    const chars = stringifyWithBytes(state).length;
    const last = pieces.at(-1);
    if (last && last.chars + chars <= mostChars) {
      last.states.push(state);
      last.chars += chars;
    } else pieces.push({ states: [state], chars });
  }
  return pieces;
}

/** Whether this device purged the record, and has written no snapshot since. */
function isNewPurge({ store, cursor }: Pass, { table, record, stamps }: RecordState): boolean {
  if (stampDevice(stamps.stamp) !== store.deviceId) return false;
  if (stampTimeMs(stamps.stamp) < (cursor.snapshotAt ?? 0)) return false;
  return !record || (isTableName(table) && isEmptied(table, record));
}
