/** A direction, at a byte for each dimension. `values` times `scale` has a length of 1. */
export interface Vector {
  values: Int8Array;
  scale: number;
}

/** Models that are trained so that the start of a vector stands for all of it. */
const SHORTENS = /text-embedding-3|gemini-embedding|qwen3-embedding|embeddinggemma/i;
const SHORT_DIMENSIONS = 512;

export function vectorOf(model: string, whole: Float32Array): Vector {
  const exact = SHORTENS.test(model) ? whole.subarray(0, SHORT_DIMENSIONS) : whole;
  let largest = 0;
  for (const value of exact) largest = Math.max(largest, Math.abs(value));
  const values = new Int8Array(exact.map((value) => Math.round((value / largest) * 127)));
  return { values, scale: 1 / (Math.sqrt(dot(values, values)) || 1) };
}

/** The cosine of their angle. */
export function similarity(a: Vector, b: Vector): number {
  return dot(a.values, b.values) * a.scale * b.scale;
}

function dot(a: Int8Array, b: Int8Array): number {
  let sum = 0;
  let at = 0;
  // A search spends most of its time here, so it takes four at a step.
  for (; at + 3 < a.length; at += 4)
    sum =
      (sum +
        Math.imul(a[at] as number, b[at] as number) +
        Math.imul(a[at + 1] as number, b[at + 1] as number) +
        Math.imul(a[at + 2] as number, b[at + 2] as number) +
        Math.imul(a[at + 3] as number, b[at + 3] as number)) |
      0;
  for (; at < a.length; at++) sum += (a[at] as number) * (b[at] as number);
  return sum;
}
