/** What this browser can give a model. */
export interface Hardware {
  hasGpu: boolean;
  threads: number;
  /** Only Chromium tells, and rounds it. */
  memoryGb?: number;
  isPhone: boolean;
}

interface GpuAdapter {
  features: ReadonlySet<string>;
  info?: { isFallbackAdapter?: boolean };
}

const browser = navigator as unknown as {
  gpu?: { requestAdapter(options: object): Promise<GpuAdapter | null> };
  deviceMemory?: number;
};

const MOST_THREADS = 8;

/** Threads need shared memory, which only an isolated site has. Half of the cores are taken to be real. */
export function threadCount(): number {
  const cores = navigator.hardwareConcurrency;
  if (!crossOriginIsolated) return 1;
  return Math.min(MOST_THREADS, cores, Math.max(2, Math.floor(cores / 2)));
}

const canSuspend = (): boolean => "Suspending" in WebAssembly;

function hasMemory64(): boolean {
  // A module that declares one 64-bit memory.
  return WebAssembly.validate(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 5, 3, 1, 4, 0));
}

/** Whether it takes llama.cpp's slower build for older engines. Firefox runs the usual one even if it cannot suspend. */
export function needsOlderBuild(): boolean {
  return !hasMemory64() || !(canSuspend() || navigator.userAgent.includes("Firefox/"));
}

export async function readHardware(): Promise<Hardware> {
  const adapter = await browser.gpu
    ?.requestAdapter({ powerPreference: "high-performance" })
    .catch(() => null);
  // A GPU that the processor imitates is slower than the processor.
  const isReal = adapter?.features.has("shader-f16") && !adapter.info?.isFallbackAdapter;
  return {
    hasGpu: Boolean(isReal) && (canSuspend() || needsOlderBuild()),
    threads: threadCount(),
    memoryGb: browser.deviceMemory,
    isPhone: /Android|iPhone|Mobile/.test(navigator.userAgent),
  };
}
