const SIGNS = Object.entries({
  ...{ m: 1000, cm: 900, d: 500, cd: 400, c: 100, xc: 90, l: 50, xl: 40 },
  ...{ x: 10, ix: 9, v: 5, iv: 4, i: 1 },
});

/** In lower case, for a number from 1 to 3999. */
export function romanNumeral(number: number): string {
  let [numeral, rest] = ["", number];
  for (const [signs, value] of SIGNS) for (; rest >= value; rest -= value) numeral += signs;
  return numeral;
}
