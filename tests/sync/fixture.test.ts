import { expect, test } from "vitest";
import { newChat } from "../../src/domain/tables/chat";
import { openInvitation, readInvitation } from "../../src/sync/invitation";
import { FORMAT_VERSION, openLibrary } from "../../src/sync/protocol/header";
import {
  expectFiles,
  expectSecrets,
  fixture,
  FIXTURE_PASSPHRASE,
  frozenLibrary,
  upgradedRecord,
} from "../support/fixtures";
import { frozenStorage, newDevice } from "./devices";

const VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1);

test.each(VERSIONS)(
  "a storage in format %i opens, with every record, deletion, file and key",
  async (version) => {
    const storage = frozenStorage(version);
    storage.library = await openLibrary(
      storage.remote(),
      FIXTURE_PASSPHRASE.normalize("NFD"),
      false,
    );
    const device = await newDevice(storage, { time: () => 1_790_000_000_000 });
    await device.put("chats", newChat({ id: "purged", title: "A stale copy" }));
    await device.store.vault.set("secret:GONE", "A stale copy");
    await device.sync({ secrets: true });

    expect(await device.titles()).toEqual([
      "Größe der Summe",
      "Imported",
      "Trip to Porto",
      "Unwanted",
    ]);
    expect(await device.texts("trip")).toEqual(["Where to?", "", "Take the train."]);
    const [{ fileIds }] = await device.store.read.messages("trip", 1, 1);
    expect(await (await device.store.files.get(fileIds[0])).text()).toBe("Pack light.");
    expect(await device.get("modules", "add")).toMatchObject({
      source: "later edit",
      autoRun: ["add"],
      grants: { files: true },
    });
    expect(await device.store.read.versions("add")).toMatchObject([{ text: "earlier edit" }]);
    expect(await device.store.vault.get("provider:home", "https://models.example")).toBe(
      "fixture-key",
    );
    expect(await device.get("prompts", "revived")).toMatchObject({ text: "Second life" });
    expect(await device.store.vault.list("secret:GONE")).toEqual([]);

    const library = frozenLibrary(version);
    const { records } = library;
    for (const [table, found] of Object.entries(await device.dump()))
      for (const record of records[table] ?? [])
        expect(found.find(({ id }) => id === record.id)).toEqual(
          upgradedRecord(table, record, version),
        );
    await expectFiles(device.store, library, [...records.messages, ...records.projects]);
    await expectSecrets(device.store, library);
  },
);

test("a wrong passphrase is reported, and writes nothing", async () => {
  const storage = frozenStorage(1);
  await expect(openLibrary(storage.remote(), "creme brulee for two", true)).rejects.toThrow(
    "Wrong passphrase",
  );
  expect(storage.requests).toEqual(["get header.json"]);
});

test("a library that has lost its header is not given a new one", async () => {
  const storage = frozenStorage(1);
  storage.objects.delete("header.json");
  await expect(openLibrary(storage.remote(), FIXTURE_PASSPHRASE, true)).rejects.toThrow(
    "is missing",
  );
  expect(storage.objects.has("header.json")).toBe(false);
});

test("a join link opens after a mail program has wrapped it, and not for another address", async () => {
  const link = fixture("sync-v1/link.txt").toString();
  const { value } = readInvitation(`<${link.replace(/.{72}/g, "$&\r\n")}>`);
  expect(await openInvitation(value, FIXTURE_PASSPHRASE)).toMatchObject({
    address: "https://dav.example.com/chats/",
    password: "fixture-password",
  });
  const redirected = { ...value, address: "https://other.example.com/" };
  await expect(openInvitation(redirected, FIXTURE_PASSPHRASE)).rejects.toMatchObject({
    kind: "passphrase",
  });
});
