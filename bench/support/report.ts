const round = (value) =>
  Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 4 });
const verdict = (met) => (met ? "met" : "MISSED");

/** Prints a figure beside its baseline from the same run. The target is `atMost` or `atLeast` times the baseline. */
export function reportRatio(name, { value, baseline, unit, atMost, atLeast }) {
  const ratio = value / baseline;
  const target = atLeast
    ? `≥ ${round(atLeast)}×: ${verdict(ratio >= atLeast)}`
    : `≤ ${round(atMost)}×: ${verdict(ratio <= atMost)}`;
  console.log(
    `  ${name}: ${round(value)} ${unit}, baseline ${round(baseline)} ${unit}, ` +
      `${round(ratio)}× (target ${target})`,
  );
}

/** Prints a figure that has a fixed bound. */
export function reportBound(name, { value, unit, atMost }) {
  console.log(
    `  ${name}: ${round(value)} ${unit} (target ≤ ${atMost} ${unit}: ${verdict(value <= atMost)})`,
  );
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}
