import paths from "virtual:engines";
import * as z from "zod/mini";
import { type Bytes, createLanes, fail, formatBytes, listed, ok, type Result } from "../../../lib";
import { saveSetting } from "../../../store";
import type { RunContext } from "../../contract";
import type { Program } from "../../sandbox/contract";
import type { BuiltinHost } from "../builtin";
import { fetchFiles } from "../engine-program";
import {
  type Delivery,
  LOCK_FILE,
  type Order,
  packageKey,
  readLock,
  withDependencies,
} from "./package-index";
import { packageHosts, type PackageQuestion, wheelCache } from "./wheel-cache";
import { downloadWheel, type Wheel, wheelsOf } from "./wheels";

const PARALLEL_DOWNLOADS = 4;
/** Unpacking and first importing scikit-learn, 22 MB in all, could use up a phone's whole time limit. */
const INSTALL_MS_PER_MB = 3000;
const DECLINED =
  "The user chose not to download it. Use the standard library, unless they ask for it.";

const orderSchema: z.ZodMiniType<Order> = z.object({
  wanted: z.array(z.string()),
  loaded: z.array(z.string()),
});

type Host = Pick<BuiltinHost, "store" | "baseUrl" | "config">;

/**
 * Answers the console's orders during one call. An order only names packages: what is fetched, and
 * from where, is decided here, so code in the sandbox cannot put anything into a request.
 */
export function packageServer({
  store,
  baseUrl,
  config,
}: Host): NonNullable<Program["serveEngine"]> {
  const cache = wheelCache(baseUrl);
  const mirror =
    config.pythonPackages === undefined ? undefined : new URL(config.pythonPackages, baseUrl);
  const inLane = createLanes();
  const timedFiles = new Set<string>();
  let isDeclined = false;

  async function mayDownload(question: PackageQuestion, { askUser }: RunContext): Promise<boolean> {
    const agreed = await store.read.setting(packageHosts);
    if (question.from.every((host) => agreed.includes(host))) return true;
    isDeclined ||= (await askUser?.(question))?.agreed !== true;
    if (!isDeclined)
      await saveSetting(store, packageHosts, [...question.from, ...question.laterFrom]);
    return !isDeclined;
  }

  async function deliver({ wanted, loaded }: Order, context: RunContext): Promise<Delivery> {
    const files = await fetchFiles(
      paths.python.filter((path) => path.endsWith(LOCK_FILE)),
      baseUrl,
    );
    const lock = readLock(files[LOCK_FILE] ?? new ArrayBuffer(0));
    const all = wheelsOf(lock, mirror);
    const present = new Set(loaded.map(packageKey));
    const needsOf = (...names: string[]): Wheel[] =>
      withDependencies(lock, names).flatMap((name) =>
        present.has(name) ? [] : (all.get(name) ?? []),
      );

    const found = new Map<Wheel, Result<Bytes>>();
    const missing: Wheel[] = [];
    for (const wheel of needsOf(...wanted)) {
      const bytes = await cache.read(wheel);
      if (bytes) found.set(wheel, ok(bytes));
      else missing.push(wheel);
    }

    const delivery: Delivery = { files: {}, reasons: {}, unstored: [] };
    const names = wanted
      .map(packageKey)
      .filter((name) => needsOf(name).some((wheel) => missing.includes(wheel)));
    if (
      missing.length > 0 &&
      (await mayDownload(questionFor(names, missing, [...all.values()]), context))
    ) {
      const showProgress = progressOf(names, missing, context);
      const download = async (wheel: Wheel): Promise<void> => {
        const got = await downloadWheel(wheel, context.signal, (...sizes) =>
          showProgress(wheel, ...sizes),
        );
        found.set(wheel, got);
        if (got.ok && !(await cache.keep(wheel, got.value))) delivery.unstored.push(wheel.name);
      };
      await Promise.all(
        missing.map((wheel) => inLane("downloads", PARALLEL_DOWNLOADS, () => download(wheel))),
      );
      context.report?.(undefined);
    }

    for (const name of wanted)
      for (const wheel of needsOf(name)) {
        const got = found.get(wheel) ?? fail(DECLINED);
        if (got.ok) delivery.files[wheel.file] = got.value;
        else delivery.reasons[name] ??= got.error;
      }
    return delivery;
  }

  return async (request, context, addTime) => {
    const order = orderSchema.safeParse(request).data;
    if (!order) return fail("Unknown request.");
    const delivery = await inLane("orders", 1, () => deliver(order, context));
    for (const [file, { length }] of Object.entries(delivery.files)) {
      if (!timedFiles.has(file)) addTime((INSTALL_MS_PER_MB * length) / 2 ** 20);
      timedFiles.add(file);
    }
    return ok(delivery);
  };
}

function questionFor(
  packages: string[],
  missing: readonly Wheel[],
  all: readonly Wheel[],
): PackageQuestion {
  const hostsOf = (wheels: readonly Wheel[]): string[] => [
    ...new Set(wheels.map(({ url }) => url.host)),
  ];
  const from = hostsOf(missing);
  return {
    kind: "python-packages",
    packages,
    bytes: missing.reduce((sum, { bytes = 0 }) => sum + bytes, 0),
    unsized: missing.filter(({ bytes }) => bytes === undefined).length,
    from,
    laterFrom: hostsOf(all).filter((host) => !from.includes(host)),
  };
}

/** Shows the downloads as one. A file's size is what its host says, and until then the estimate. */
function progressOf(
  names: readonly string[],
  wheels: readonly Wheel[],
  { report }: RunContext,
): (wheel: Wheel, bytes: number, length: number | undefined) => void {
  const sizes = new Map(wheels.map((wheel) => [wheel, { done: 0, whole: wheel.bytes ?? 0 }]));
  let shown = "";
  function show(): void {
    const sum = (key: "done" | "whole"): number =>
      [...sizes.values()].reduce((total, size) => total + size[key], 0);
    const [done, whole] = [sum("done"), sum("whole")];
    const amount = done > 0 ? `: ${formatBytes(done)} of ${formatBytes(whole)}` : "…";
    const text = `Downloading ${listed(names)}${amount}`;
    if (text !== shown) report?.({ text, fraction: done > 0 ? done / whole : undefined });
    shown = text;
  }
  show();
  return (wheel, done, length) => {
    sizes.set(wheel, { done, whole: Math.max(done, length ?? wheel.bytes ?? 0) });
    show();
  };
}
