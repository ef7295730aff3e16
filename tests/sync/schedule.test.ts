import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { createSchedule } from "../../src/sync/schedule";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A schedule whose rounds end at once with `outcome.ok`. `times` holds when each ran. */
function running(outcome = { ok: true }, isVisible = true) {
  const times = [];
  const start = Date.now();
  const run = () => {
    times.push(Date.now() - start);
    schedule.finished(outcome.ok);
  };
  const schedule = createSchedule(run, () => isVisible);
  schedule.finished(outcome.ok);
  return { schedule, times };
}

test("an answer that is saved twice a second is uploaded every half minute, and when it ends", () => {
  const { schedule, times } = running();
  for (let save = 0; save < 140; save++) {
    schedule.changed();
    vi.advanceTimersByTime(500);
  }
  vi.advanceTimersByTime(2000);
  expect(times).toEqual([30_000, 60_000, 71_000]);
});

test("a hidden tab looks for news a tenth as often as a visible one", () => {
  const [visible, hidden] = [running(), running({ ok: true }, false)];
  vi.advanceTimersByTime(10 * 60_000);
  expect([visible.times.length, hidden.times.length]).toEqual([20, 2]);
});

test("failures back off to minutes, changes do not cut that short, and success ends it", () => {
  const outcome = { ok: false };
  const { schedule, times } = running(outcome);
  for (let second = 0; second < 3600; second++) {
    schedule.changed();
    vi.advanceTimersByTime(1000);
  }
  expect(times[0]).toBeLessThanOrEqual(4000);
  expect(times.at(-1) - times.at(-2)).toBeGreaterThanOrEqual(150_000);
  expect(times.at(-1) - times.at(-2)).toBeLessThanOrEqual(300_000);

  outcome.ok = true;
  vi.advanceTimersToNextTimer();
  schedule.changed();
  vi.advanceTimersToNextTimer();
  expect(times.at(-1) - times.at(-2)).toBe(1500);
});

test("a change during a pass starts no second one until that has ended", () => {
  const run = vi.fn();
  const schedule = createSchedule(run, () => true);
  for (let change = 0; change < 2; change++) {
    schedule.changed();
    vi.advanceTimersByTime(60_000);
  }
  expect(run).toHaveBeenCalledTimes(1);
  schedule.finished(true);
  vi.advanceTimersByTime(1500);
  expect(run).toHaveBeenCalledTimes(2);
});
