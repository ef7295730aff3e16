const PLAIN_SIGNS = "0123456789+-−=()";
const SMALL_SIGNS = { sup: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾", sub: "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎" };

/** Raised or lowered text, in a form that cannot run into the number before it: 10⁶, or x<sup>n</sup>. */
export function smallText(words: string, name: "sup" | "sub"): string {
  if (/^\[.*\]$|^[®™*†‡]$|^(st|nd|rd|th)$/.test(words)) return words;
  const small = Array.from(words, (sign) => SMALL_SIGNS[name][PLAIN_SIGNS.indexOf(sign)]);
  return small.every(Boolean) ? small.join("") : `<${name}>${words}</${name}>`;
}
