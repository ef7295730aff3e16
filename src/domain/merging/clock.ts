/** A hybrid logical clock reading, `time-counter-device`. Readings compare as plain strings. */
export type Stamp = string;

const TIME_DIGITS = 10;
const COUNTER_DIGITS = 4;
const COUNTER_LIMIT = 36 ** COUNTER_DIGITS;

export interface Clock {
  /** A reading later than every one that this clock gave, and later than `after`. */
  next(after?: Stamp): Stamp;
}

export function createClock(deviceId: string, now: () => number = Date.now): Clock {
  let time = 0;
  let counter = 0;
  return {
    next(after) {
      const wall = Math.floor(now());
      [time, counter] = wall > time ? [wall, 0] : [time, counter + 1];
      const own = format(time, counter, deviceId);
      if (after === undefined || own > after) return own;
      // A reading from the future outranks only its own record: adopting it would spread one
      // device's wrong clock to every later write.
      const seenCounter = parseInt(after.slice(TIME_DIGITS + 1).slice(0, COUNTER_DIGITS), 36);
      return format(stampTimeMs(after), seenCounter + 1, deviceId);
    },
  };
}

export function stampTimeMs(stamp: Stamp): number {
  return parseInt(stamp.slice(0, TIME_DIGITS), 36);
}

export function stampDevice(stamp: Stamp): string {
  return stamp.slice(TIME_DIGITS + COUNTER_DIGITS + 2);
}

/** The first reading of a given millisecond, for a change that is known to have happened then. */
export function stampAt(timeMs: number, deviceId: string): Stamp {
  return format(Math.max(0, Math.floor(timeMs)), 0, deviceId);
}

export function laterStamp(a: Stamp, b: Stamp): Stamp {
  return a > b ? a : b;
}

function format(time: number, counter: number, deviceId: string): Stamp {
  const carried = time + Math.floor(counter / COUNTER_LIMIT);
  return [
    carried.toString(36).padStart(TIME_DIGITS, "0"),
    (counter % COUNTER_LIMIT).toString(36).padStart(COUNTER_DIGITS, "0"),
    deviceId,
  ].join("-");
}
