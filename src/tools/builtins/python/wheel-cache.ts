import * as z from "zod/mini";
import { defineSetting } from "../../../domain";
import { type Bytes, sha256Hex } from "../../../lib";
import type { Wheel } from "./wheels";

/** The hosts that the user has agreed to download packages from. */
export const packageHosts = defineSetting("local", "pythonPackageHosts", z.array(z.string()), []);

/** What the user is asked before the first download. `{ agreed: true }` lets it start. */
export const packageQuestionSchema = z.object({
  kind: z.literal("python-packages"),
  /** Those that the code asked for. */
  packages: z.array(z.string()),
  /** Of all that is to be downloaded for them, but for the `unsized` files, whose size is not known. */
  bytes: z.number(),
  unsized: z.number(),
  from: z.array(z.string()),
  /** The other hosts that the answer covers. */
  laterFrom: z.array(z.string()),
});

export type PackageQuestion = z.infer<typeof packageQuestionSchema>;

export interface StoredPackage {
  name: string;
  version: string;
  bytes: number;
}

/** The verified wheels on this device. Where the browser keeps nothing, each use is a download. */
export interface WheelCache {
  list(): Promise<StoredPackage[]>;
  clear(): Promise<void>;
  read(wheel: Wheel): Promise<Bytes | undefined>;
  /** False if it could not be stored. */
  keep(wheel: Wheel, bytes: Bytes): Promise<boolean>;
}

export function wheelCache(baseUrl: URL): WheelCache {
  const cacheName = `whittle-python ${baseUrl.href}`;
  // By name alone, so that a newer version takes the older one's place.
  const keyOf = ({ name }: Wheel): URL => new URL(`python-packages/${name}`, baseUrl);
  const open = async (): Promise<Cache> => caches.open(cacheName);

  return {
    async list() {
      const responses = await open().then(
        (cache) => cache.matchAll(),
        () => [],
      );
      return responses
        .map(({ headers }) => ({
          name: headers.get("package") ?? "",
          version: headers.get("version") ?? "",
          bytes: Number(headers.get("content-length")),
        }))
        .sort((a, b) => a.name.localeCompare(b.name));
    },
    clear: async () => void (await caches.delete(cacheName)),
    async read(wheel) {
      const stored = await open()
        .then(async (cache) => (await cache.match(keyOf(wheel)))?.arrayBuffer())
        .catch(() => undefined);
      return stored && (await sha256Hex(stored)) === wheel.sha256
        ? new Uint8Array(stored)
        : undefined;
    },
    keep(wheel, bytes) {
      const headers = {
        package: wheel.name,
        version: wheel.version,
        "content-length": `${bytes.length}`,
      };
      return open()
        .then((cache) => cache.put(keyOf(wheel), new Response(bytes, { headers })))
        .then(
          () => true,
          () => false,
        );
    },
  };
}
