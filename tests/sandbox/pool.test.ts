import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { createLanes } from "../../src/lib";
import { createPool } from "../../src/tools/sandbox/pool";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp() {
  const live = new Set();
  const pool = createPool((origins) => {
    const sandbox = {
      origins,
      answers: true,
      started: Promise.resolve({ ok: true }),
      workerAnswers: async () => sandbox.answers,
      dispose: () => live.delete(sandbox),
    };
    live.add(sandbox);
    return sandbox;
  });
  async function call(id, fields = {}) {
    const lease = await pool.lease({ id, version: "1", origins: [], engine: false, ...fields });
    lease.release(true);
    return lease;
  }
  return { pool, live, call };
}

test("a module keeps its sandbox until its code or rights change", async () => {
  const { live, call } = setUp();
  const first = await call("a");
  expect(await call("a")).toMatchObject({ sandbox: first.sandbox, loaded: true });
  expect((await call("a", { version: "2" })).loaded).toBe(false);
  expect(live.has(first.sandbox)).toBe(false);
});

test("a spare serves only a module with the very same origins", async () => {
  const { pool, live, call } = setUp();
  pool.warm("a", ["https://a.example"]);
  const [spare] = live;
  expect((await call("b")).sandbox).not.toBe(spare);
  expect((await call("a", { origins: ["https://a.example"] })).sandbox).toBe(spare);
  pool.warm("a", ["https://a.example"]);
  expect(live.size).toBe(2);
});

test("many modules leave few sandboxes, and never push a console out", async () => {
  const { live, call } = setUp();
  await call("console", { engine: true });
  for (let id = 0; id < 50; id++) await call(`${id}`);
  expect(live.size).toBe(7);
  await vi.advanceTimersByTimeAsync(6 * 60_000);
  expect(live.size).toBe(1);
  expect((await call("console", { engine: true })).loaded).toBe(true);
});

test("a sandbox that keeps spinning after its call is removed", async () => {
  const { live, call } = setUp();
  (await call("a")).sandbox.answers = false;
  expect((await call("a")).loaded).toBe(false);
  (await call("a")).sandbox.answers = false;
  await vi.advanceTimersByTimeAsync(10_000);
  expect(live.size).toBe(0);
});

test("a lane runs so many jobs at once, in order, and goes on after one fails", async () => {
  const inLane = createLanes();
  const started = [];
  const jobs = [0, 1, 2, 3].map((job) =>
    inLane("a", 2, () => {
      started.push(job);
      return new Promise((resolve, reject) => setTimeout(job === 0 ? reject : resolve, 10));
    }).catch(() => "failed"),
  );
  expect(started).toEqual([0, 1]);
  await vi.advanceTimersByTimeAsync(20);
  expect(started).toEqual([0, 1, 2, 3]);
  expect(await jobs[0]).toBe("failed");
});
