/** Runs `work` once fewer than `width` other jobs with the same key are running. */
export type Lanes = <T>(key: string, width: number, work: () => Promise<T>) => Promise<T>;

export function createLanes(): Lanes {
  const lanes = new Map<string, { running: number; waiting: (() => void)[] }>();
  return async (key, width, work) => {
    const lane = lanes.get(key) ?? { running: 0, waiting: [] };
    lanes.set(key, lane);
    if (lane.running < width) lane.running++;
    else await new Promise<void>((resolve) => lane.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = lane.waiting.shift();
      if (next) next();
      else if (--lane.running === 0) lanes.delete(key);
    }
  };
}
