import { vi } from "vitest";

/** Ids and nonces come from the seed, so that a failure can be replayed. */
export function seedRandomness(seed) {
  let state = seed;
  vi.spyOn(crypto, "getRandomValues").mockImplementation((bytes) => {
    for (const index of bytes.keys()) {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      bytes[index] = state >>> 24;
    }
    return bytes;
  });
}
