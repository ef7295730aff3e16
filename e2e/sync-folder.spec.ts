import { button } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { chatRecords, seed } from "./support/seed";
import { chatLinks, fillSetup, syncNow, syncStatus, test } from "./support/sync";
import { expect } from "./support/test";

/** A test cannot work the system's picker, so it gives a real handle from the origin's private file system. */
async function connectFolder(page, title) {
  await page.addInitScript(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle("Dropbox", { create: true });
  });
  await seed(page, chatRecords([title, "Yes"]));
  await fillSetup(page, { kind: "Folder" });
  await button(page, "Choose a folder").click();
  await expect(button(page, "Change folder")).toBeVisible();
}

const readAll = (page) =>
  page.evaluate(async () => {
    const files = {};
    async function walk(folder, prefix) {
      for await (const [name, entry] of folder)
        if (entry.kind === "directory") await walk(entry, `${prefix}${name}/`);
        else
          files[prefix + name] = [...new Uint8Array(await (await entry.getFile()).arrayBuffer())];
    }
    await walk(await navigator.storage.getDirectory(), "");
    return files;
  });

const writeAll = (page, files) =>
  page.evaluate(async (entries) => {
    for (const [path, bytes] of entries) {
      const names = path.split("/");
      let folder = await navigator.storage.getDirectory();
      for (const name of names.slice(0, -1))
        folder = await folder.getDirectoryHandle(name, { create: true });
      const file = await folder.getFileHandle(names.at(-1), { create: true });
      await new Blob([new Uint8Array(bytes)]).stream().pipeTo(await file.createWritable());
    }
  }, files);

test("two profiles sync through copies of a folder, whose files come half-written at first", async ({
  page,
  profile,
}) => {
  await connectFolder(page, "From the first");
  await expectAccessible(page);
  await button(page, "Connect").click();
  await expect(syncStatus(page)).toHaveText("Synced");
  const files = Object.entries(await readAll(page));

  const second = await profile();
  await connectFolder(second, "From the second");
  const halves = files.map(([path, bytes]) => [
    path,
    path.endsWith(".edit") ? bytes.slice(0, 40) : bytes,
  ]);
  await writeAll(second, [...halves, ["Dropbox/whittle-sync/log/.syncthing.a.tmp", [1]]]);
  await button(second, "Connect").click();
  await expect(syncStatus(second)).toHaveText("Waiting for files");
  await expect(second.getByRole("alert")).toHaveCount(0);

  await writeAll(second, files);
  await syncNow(second);
  await writeAll(page, Object.entries(await readAll(second)));
  // The browser forgets its permission between visits.
  await page.addInitScript(() => {
    let state = "prompt";
    FileSystemHandle.prototype.queryPermission = async () => state;
    FileSystemHandle.prototype.requestPermission = async () => (state = "granted");
  });
  await page.reload();
  await button(page, "Allow the folder").click();
  for (const one of [page, second])
    await expect(chatLinks(one)).toHaveText([/From the second/, /From the first/]);
});
