import { sameValue } from "../../lib";
import { createReplica, type Store } from "../../store";
import { SyncError } from "../failure";
import type { Remote } from "../storage/remote";
import { compact, snapshot } from "./compact";
import { downloadFile } from "./files";
import { checkHeader, type Library } from "./header";
import { mapAhead } from "./in-flight";
import { deriveKeys } from "./keys";
import { logName } from "./log-names";
import { createObjects } from "./objects";
import {
  type Cursor,
  cursorSetting,
  DEFAULT_TUNING,
  type Pass,
  type Progress,
  type Tuning,
} from "./pass";
import { announce, enrolSilent } from "./presence";
import { pull } from "./pull";
import { push } from "./push";
import { syncSecrets } from "./secrets";

interface PassOptions {
  /** Whether keys and secrets take part. */
  secrets?: boolean;
  /** Replaces all that the storage holds by a snapshot from this device. */
  rebuild?: boolean;
  onProgress?: (progress: Progress) => void;
}

/** The protocol for one device and one storage. It keeps no time, and knows nothing of tabs. */
export interface Engine {
  /**
   * Takes in what other devices wrote, uploads what this one did, and tidies the log. Passes of one
   * device must not overlap. One may be cut off at any point, and the next carries on.
   */
  pass(options?: PassOptions): Promise<void>;
  file(id: string): Promise<Blob | undefined>;
}

interface EngineOptions {
  store: Store;
  remote: Remote;
  library: Library;
  tuning?: Tuning;
  now?: () => number;
}

const FIRST_CURSOR: Cursor = {
  seen: [],
  retiring: [],
  snapshotParts: 0,
  holdsPurged: false,
  filesUnchecked: false,
};

export async function createEngine(options: EngineOptions): Promise<Engine> {
  const { store, remote, library, tuning = DEFAULT_TUNING, now = Date.now } = options;
  const keys = await deriveKeys(library.master);
  const replica = createReplica(store);

  async function begin(report: Pass["report"]): Promise<Pass> {
    const stored = await store.read.setting(cursorSetting);
    if (!stored) {
      // What counts as sent may have gone to another storage.
      await replica.requeueAll();
      await store.write((tx) => tx.set(cursorSetting, FIRST_CURSOR));
    }
    const pass: Pass = {
      ...{ store, replica, remote, keys, tuning, now, report },
      objects: createObjects(remote, keys),
      cursor: stored ?? FIRST_CURSOR,
      log: [],
      damaged: [],
      refused: [],
      withheld: 0,
      async save(changes) {
        const next = { ...pass.cursor, ...changes };
        if (!sameValue(next, pass.cursor)) await store.write((tx) => tx.set(cursorSetting, next));
        pass.cursor = next;
      },
      name(kind) {
        const { deviceId } = store;
        const order = 1 + (pass.log.at(-1)?.order ?? 0);
        return { name: logName(deviceId, order, kind), deviceId, order, kind };
      },
    };
    return pass;
  }

  return {
    async pass({ secrets = false, rebuild = false, onProgress = () => undefined } = {}) {
      await checkHeader(remote, library.fingerprint);
      if (rebuild) await remote.prepare();
      const pass = await begin(onProgress);
      await pull(pass);
      if (pass.damaged.length + pass.refused.length === 0) await replica.settle();
      await enrolSilent(pass);
      await push(pass);
      if (rebuild && pass.refused.length === 0) await rebuildStorage(pass);
      else await compact(pass);
      await announce(pass);
      await syncSecrets(pass, secrets);
      reportFailures(pass);
    },
    file: (id) => downloadFile(remote, keys, id),
  };
}

async function rebuildStorage(pass: Pass): Promise<void> {
  await snapshot(pass, true);
  // A device that still shares its secrets finds its object gone, and writes it again.
  const secrets = pass.log.filter(({ kind }) => kind === "secrets");
  await mapAhead(secrets, ({ name }) => pass.remote.delete(`log/${name}`));
  pass.log = pass.log.filter(({ kind }) => kind !== "secrets");
}

function reportFailures({ remote, damaged, refused, withheld }: Pass): void {
  const records = (count: number): string => (count === 1 ? "1 record" : `${count} records`);
  if (refused.length > 0)
    throw new SyncError(
      "newer",
      `This version of Whittle cannot read ${records(refused.length)} from another device (${refused[0]}). ` +
        "The storage keeps them, and the rest is in step. Update the app.",
    );
  if (damaged.length > 0 && remote.isCarried)
    throw new SyncError(
      "arriving",
      `${damaged.length === 1 ? "A file" : `${damaged.length} files`} from another device came only in part so far (log/${damaged[0]}). ` +
        "The rest is in step, and Whittle keeps trying. If this stays after your sync program has finished, rebuild the storage.",
    );
  if (damaged.length > 0)
    throw new SyncError(
      "damaged",
      `${damaged.length === 1 ? "An object" : `${damaged.length} objects`} on the storage could not be decrypted (log/${damaged[0]}): ` +
        "damaged, swapped or cut off in mid-upload. Nothing here was changed by it. A device mends its own broken upload " +
        "when it next syncs. If this stays, rebuild the storage, and each device uploads what is lacking.",
    );
  if (withheld > 0)
    throw new SyncError(
      "other",
      `${records(withheld)} on this device could not be read, and stayed out of sync. The rest is in step.`,
    );
}
