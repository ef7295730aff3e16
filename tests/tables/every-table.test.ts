import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { admit, defaultSystemPrompt, LIMITS, TABLES, tablesWhere } from "../../src/domain";
import { listTrash, purgeTrash, setTrashed, sweepTrash } from "../../src/store";
import { backupOf, importing } from "../exchange/support";
import { seedRandomness } from "../support/random";
import { comeToRest, devices, discard } from "../sync/devices";
import { learnNotes } from "./later-tables";
import { blankOf, ownerOf, workFields } from "./samples";

// Each text, file and byte that a step writes is a numbered word. A word may vanish only through a
// step of a user who had it on their device: replacing it, deleting it, or leaving it in the trash.

const RUNS = Number(process.env.TABLE_RUNS ?? 6);
const SEED = Number(process.env.TABLE_SEED ?? 1);
const DAY_MS = 24 * 60 * 60_000;

/** A device that is silent for 180 days is taken for lost, so a history must be shorter. */
const MOST_WAITS = 4;
const tuning = { segmentRecords: 6, mostSegments: 3, purgeSnapshotMs: 20_000 };

/** The app never edits these in place. The streaming of an answer is in sync's own property test. */
const WRITTEN_ONCE = ["messages", "versions"];
const FIXED_IDS = { settings: defaultSystemPrompt.id };

const pick = (items, choice) => items[choice % items.length];

function wordsIn(value) {
  const json = JSON.stringify(value ?? null, (_, item) =>
    item instanceof Uint8Array ? Array.from(item, (byte) => `<${byte}>`) : item,
  );
  return json.match(/<\d+>/g) ?? [];
}

const recordsOn = async ({ store }) =>
  (await Promise.all(tablesWhere().map((table) => store.read.all(table)))).flat();
const wordsOn = async (device) => new Set(wordsIn(await recordsOn(device)));

/** The field's value after the user has put one more word into it. */
async function worked(world, device, kind, before) {
  const number = ++world.count;
  const word = `<${number}>`;
  world.written.set(word, device);
  if (kind === "text") return word;
  if (kind === "updates") return [...(before ?? []), Uint8Array.of(number)];
  if (kind === "bytes") return Uint8Array.from([...(before ?? []), number]).sort();
  const fileId = await device.store.files.put(new Blob([word]));
  return [...(before ?? []), { type: "file", fileId, name: word, mime: "text/plain", size: 1 }];
}

async function create(world, device, table) {
  if (table === "foreign") {
    const files = await worked(world, device, "files");
    const text = await worked(world, device, "text");
    const times = { createdAt: Date.now(), updatedAt: Date.now() };
    const record = { ...times, id: `r${world.count}`, text, files, fileIds: [files[0].fileId] };
    return device.put(table, admit({ table: "ideas", record }, "sync").value.record);
  }
  const { createdAt, updatedAt, ...record } = blankOf(TABLES[table].schema);
  record.id = FIXED_IDS[table] ?? `r${++world.count}`;
  for (const field of Object.keys(record)) {
    const owner = field !== "id" && ownerOf(table, field);
    if (owner)
      record[field] = (
        (await device.store.read.all(owner))[0] ?? (await create(world, device, owner))
      ).id;
  }
  for (const [field, kind] of workFields(table)) record[field] = await worked(world, device, kind);
  return device.put(table, record);
}

/** Runs the step on one of the table's records, if this device has any. */
const withRecord = (step) => async (world, device, choice) => {
  const all = await device.store.read.all(world.table);
  const record = pick(
    all.filter(({ id }) => /^r\d+$|^ideas\//.test(id) || id === FIXED_IDS[world.table]),
    choice >> 4,
  );
  if (record) await step(world, device, record, choice);
};

/** A purge beats a rename that it did not know of, so the names of a purged record are given up. */
function giveUpNames(world, table, id) {
  world.purged.add(`${table}/${id}`);
}

const USER_STEPS = {
  create: (world, device) => create(world, device, world.table),
  edit: withRecord(async (world, device, record, choice) => {
    const { table } = world;
    if (table === "foreign") {
      const text = await worked(world, device, "text");
      return device.update(table, record.id, {
        record: { ...record.record, text, updatedAt: Date.now() },
      });
    }
    const [field, kind] = pick(workFields(table), choice) ?? [];
    if (!field || WRITTEN_ONCE.includes(table)) return;
    const value = await worked(world, device, kind, record[field]);
    if (TABLES[table].merge[field] === "label") world.names.set(value, `${table}/${record.id}`);
    await device.update(table, record.id, { [field]: value });
  }),
  remove: withRecord(async (world, device, { id, trashedAt }) => {
    const { table } = world;
    if (TABLES[table].trash) await setTrashed(device.store, table, [id], trashedAt === undefined);
    else if (table !== "foreign") await device.purge(table, id);
  }),
  async emptyTrash(world, { store }) {
    const items = await listTrash(store);
    for (const { table, record } of items) giveUpNames(world, table, record.id);
    await purgeTrash(store, items);
  },
};

const OTHER_STEPS = {
  sync: (_, device) => device.sync(),
  backUp: async (world, { store }) =>
    world.backups.push(await backupOf(store, { fetchFile: store.files.get })),
  async restore(world, { store }, choice) {
    const backup = pick(world.backups, choice);
    if (backup) expect((await importing(store, backup, "backup.zip")).failures).toEqual([]);
    if (backup) world.met.restores++;
  },
  wait(world) {
    if (world.waits++ < MOST_WAITS) vi.setSystemTime(Date.now() + LIMITS.trashMs + DAY_MS);
  },
  async sweep(world, { store }) {
    for (const { table, record, dueAt } of await listTrash(store))
      if (dueAt < Date.now()) giveUpNames(world, table, record.id);
    await sweepTrash(store);
    await store.files.sweep();
  },
};

const WEIGHTS = { edit: 7, sync: 7, remove: 3, sweep: 2, restore: 2, wait: 2 };

async function take(world, [name, index, choice]) {
  const device = world.devices[index];
  const since = world.since[index];
  vi.setSystemTime((world.storage.time = Date.now() + 2000));
  const before = await wordsOn(device);
  await (USER_STEPS[name] ?? OTHER_STEPS[name])(world, device, choice);
  const after = await wordsOn(device);
  for (const word of after) if (!since.has(word)) since.set(word, Date.now());
  for (const word of before) {
    if (after.has(word)) continue;
    const isOverdue = name === "sweep" && Date.now() - since.get(word) > LIMITS.trashMs;
    if (name in USER_STEPS || isOverdue) world.givenUp.add(word);
  }
}

async function expectNothingLost(world) {
  const held = await Promise.all(world.devices.map(wordsOn));
  const isSynced = TABLES[world.table].goes.includes("sync");
  for (const [word, writer] of world.written) {
    if (world.givenUp.has(word) || world.purged.has(world.names.get(word))) continue;
    for (const [index, device] of world.devices.entries())
      if (isSynced || device === writer)
        expect([...held[index]], `device ${index}`).toContain(word);
  }
  for (const device of world.devices) {
    const named = JSON.stringify(await recordsOn(device)).matchAll(
      /"fileId":"(\w+)","name":"(<\d+>)"/g,
    );
    for (const [, fileId, word] of named)
      expect(await (await device.store.files.get(fileId))?.text()).toBe(word);
    expect(await device.dump()).toEqual(await world.devices[0].dump());
  }
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test.each([...tablesWhere(), "notes"])(
  "nothing written to %s is lost through edits on three devices, trash, sweep, backup and restore",
  async (table) => {
    learnNotes();
    vi.useFakeTimers({ toFake: ["Date"] });
    const names = Object.keys({ ...USER_STEPS, ...OTHER_STEPS });
    const weighted = names.flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(name));
    const step = fc.tuple(fc.constantFrom(...weighted), fc.nat(2), fc.nat(999));
    const history = fc.array(fc.noBias(step), { minLength: 1, maxLength: 60, size: "max" });
    const met = { restores: 0 };

    const property = fc.asyncProperty(history, fc.nat(), async (steps, seed) => {
      seedRandomness(seed);
      vi.setSystemTime(Date.UTC(2026, 0, 1));
      const [storage, ...all] = await devices(3, { tuning, time: () => Date.now() });
      const world = {
        ...{ table, storage, met, devices: all, backups: [], count: 0, waits: 0 },
        ...{ written: new Map(), names: new Map(), givenUp: new Set(), purged: new Set() },
        since: all.map(() => new Map()),
      };
      const opening = [
        ["create", 0],
        ["backUp", 0],
        ["sync", 0],
        ["sync", 1],
        ["sync", 2],
      ];
      for (const next of [...opening, ...steps]) await take(world, next);
      await comeToRest(storage, all);
      await expectNothingLost(world);
      await discard(all);
    });
    await fc.assert(property, {
      seed: SEED + table.length,
      numRuns: RUNS,
      endOnFailure: !process.env.TABLE_SHRINK,
    });
    expect(met.restores).toBeGreaterThan(0);
  },
  60_000 + RUNS * 3000,
);
