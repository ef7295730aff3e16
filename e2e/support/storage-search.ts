/** The storages of the page's origin in which any of the words stand, as text or in bytes. */
export async function storagesHolding(page, words) {
  const cookies = JSON.stringify(await page.context().cookies());
  return page.evaluate(
    async ([words, cookies]) => {
      const done = (request) =>
        new Promise((resolve, reject) => {
          request.onsuccess = () => resolve(request.result);
          request.onerror = () => reject(request.error);
        });
      async function textOf(value) {
        if (value instanceof Blob) return textOf(await value.arrayBuffer());
        // Without its zero bytes, UTF-16 reads like UTF-8.
        if (value instanceof ArrayBuffer || ArrayBuffer.isView(value))
          return new TextDecoder().decode(value).replaceAll("\0", "");
        if (typeof value !== "object" || value === null) return String(value);
        const entries =
          value instanceof Map || value instanceof Set ? [...value] : Object.entries(value);
        return (await Promise.all(entries.flat().map(textOf))).join(" ");
      }

      const places = {
        localStorage: { ...localStorage },
        sessionStorage: { ...sessionStorage },
        cookies,
        history: [
          navigation.entries().map(({ url }) => url),
          history.state,
          document.title,
          window.name,
        ],
      };
      for (const { name } of await indexedDB.databases()) {
        const db = await done(indexedDB.open(name));
        for (const table of db.objectStoreNames) {
          const store = db.transaction(table).objectStore(table);
          places[`${name}/${table}`] = await Promise.all([
            done(store.getAllKeys()),
            done(store.getAll()),
          ]);
        }
        db.close();
      }
      for (const name of await caches.keys()) {
        const cache = await caches.open(name);
        for (const request of await cache.keys())
          places[request.url] = [request.url, await (await cache.match(request))?.blob()];
      }
      async function walk(folder, path) {
        for await (const [name, entry] of folder.entries())
          if (entry.kind === "file") places[`${path}/${name}`] = [name, await entry.getFile()];
          else await walk(entry, `${path}/${name}`);
      }
      await walk(await navigator.storage.getDirectory(), "files");

      const found = [];
      for (const [place, value] of Object.entries(places)) {
        const text = (await textOf(value)).toLowerCase();
        if (words.some((word) => text.includes(word.toLowerCase()))) found.push(place);
      }
      return found;
    },
    [words, cookies],
  );
}
