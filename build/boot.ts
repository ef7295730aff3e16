export interface BootFiles {
  entry: string;
  preloads: string[];
  styles: string[];
  /** Further `<link>` elements, as [rel, path]. */
  links: [string, string][];
  /** From `routeSegments`. */
  routes: { first: string; nested: string };
}

/**
 * The page's one inline script, allowed by its hash. It must use nothing from outside its own body.
 *
 * A host answers every route with the same index.html, so relative paths would be wrong, and
 * absolute ones would tie the build to one sub-path. This finds the app's folder by taking the
 * route off the address, and tries each folder above if the files are not there.
 */
export function boot(files: BootFiles): void {
  const page = document.documentElement;
  try {
    const saved = localStorage.getItem("whittle.appearance") ?? "{}";
    const { theme, accent, size } = JSON.parse(saved) as Record<string, string | undefined>;
    for (const [name, value] of Object.entries({ theme, accent, size }))
      if (value) page.dataset[name] = value;
  } catch {
    // Storage is blocked: the system's theme applies.
  }

  const { first, nested } = files.routes;
  const route = new RegExp(`/(?:${nested})(?:/[^/]+){1,3}/?$|/(?:${first})/$|/[^/]*$`);
  const add = (tag: string, fields: object): HTMLElement =>
    document.head.appendChild(Object.assign(document.createElement(tag), fields));
  const loaded = (element: HTMLElement): Promise<unknown> =>
    new Promise((resolve, reject) => Object.assign(element, { onload: resolve, onerror: reject }));

  const load = (base: string, untried: string[]): void => {
    const link = (rel: string, path: string): HTMLElement =>
      // Without credentials, a manifest behind a password cannot be read.
      add("link", {
        rel,
        href: base + path,
        ...(rel === "manifest" && { crossOrigin: "use-credentials" }),
      });
    const preloads = [files.entry, ...files.preloads].map((path) => link("modulepreload", path));
    const styles = files.styles.map((path) => link("stylesheet", path));
    const elsewhere = (): void => {
      for (const element of [...preloads, ...styles]) element.remove();
      const [next, ...rest] = untried;
      if (next) load(next, rest);
      else document.body.textContent = "Whittle could not load its files. Reload to try again.";
    };
    const styled = styles.map(loaded);
    // Chromium takes a tenth of a second to open a large store, which can pass while the code is
    // evaluated. No sooner: a store that is opened after a crash needs the app's guard at once.
    Promise.all([...preloads.map(loaded), ...styled])
      .then(() => indexedDB.databases())
      .catch(() => undefined);
    void Promise.allSettled(styled).then(() => {
      page.dataset.base = base;
      const script = add("script", { type: "module", src: base + files.entry });
      script.onerror = elsewhere;
      script.onload = () => files.links.map(([rel, path]) => link(rel, path));
    });
  };

  const path = location.pathname.replace(/\/+/g, "/");
  const guess = path.replace(route, "/");
  const folders = [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
  load(
    guess,
    folders.reverse().filter((folder) => folder !== guess),
  );
}
