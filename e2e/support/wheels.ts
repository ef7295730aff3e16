import { strToU8, zipSync } from "fflate";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findWheels } from "../../scripts/wheels.js";
import { loopbackServer } from "../../tests/support/loopback";
import { test as base, configure } from "./test";

export const NO_WHEELS = "It needs wheels from PyPI: run scripts/system-packages.js";

const LOCK = "node_modules/pyodide/pyodide-lock.json";

function wheelOf(name, source) {
  const metadata = `Metadata-Version: 2.1\nName: ${name}\nVersion: 1.0\n`;
  return zipSync({
    [`${name}/__init__.py`]: strToU8(source),
    [`${name}-1.0.dist-info/METADATA`]: strToU8(metadata),
  });
}

/**
 * `wheels` is the site's `pythonPackages`: a loopback host with whatever was fetched from PyPI.
 * Pyodide builds its packages itself, so the lock file is given the hashes of PyPI's builds.
 */
export const test = base.extend({
  async wheels({ context, model }, use) {
    const files = new Map();
    const lock = JSON.parse(readFileSync(LOCK, "utf8"));
    function offer(name, file, bytes, fields) {
      files.set(file, bytes);
      const sha256 = createHash("sha256").update(bytes).digest("hex");
      if (fields) lock.packages[name] = { ...fields, file_name: file, sha256 };
    }
    const folder = findWheels();
    for (const file of folder ? readdirSync(folder) : []) {
      const name = file.split("-")[0].replaceAll("_", "-");
      offer(name, file, readFileSync(join(folder, file)), lock.packages[name]);
    }

    const host = {
      /** Answers the requests in the host's place, while it is set. */
      intercept: undefined,
      /** Puts a package of one module into the lock file. */
      add(name, source, depends = []) {
        const fields = { ...lock.packages.six, name, version: "1.0", imports: [name], depends };
        offer(name, `${name}-1.0-py3-none-any.whl`, wheelOf(name, source), fields);
      },
      /** The packages that were asked for so far. */
      asked: () => server.requests.map(({ url }) => /([^/-]+)-[^/]*$/.exec(url)[1]).sort(),
    };
    const server = await loopbackServer(({ url }, response) => {
      const bytes = files.get(url.replace("/wheels/", ""));
      if (host.intercept) host.intercept(response, bytes);
      else response.writeHead(bytes ? 200 : 404).end(bytes);
    });
    await configure(context, { ...model.standardConfig, pythonPackages: `${server.url}/wheels` });
    await context.route("**/pyodide-lock.json", (route) => route.fulfill({ json: lock }));
    await use(Object.assign(host, server));
    await server.close();
  },
});
