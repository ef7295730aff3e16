const SAMPLE_CHARS = 600;
/** Right-to-left prose about technology is full of Latin names, while the reverse is rare. */
const RIGHT_TO_LEFT_SHARE = 0.3;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/g;

/** The direction of the prose that a text starts with, whatever its first word is. Undefined if it has none. */
export function directionOf(text: string): "ltr" | "rtl" | undefined {
  const prose = text.slice(0, SAMPLE_CHARS).replace(/```[^]*?(?:```|$)|`[^`]*`|https?:\S+/g, "");
  const rightToLeft = prose.match(RIGHT_TO_LEFT)?.length;
  if (!rightToLeft) return /\p{L}/u.test(prose) ? "ltr" : undefined;
  return rightToLeft >= prose.replace(/\P{L}/gu, "").length * RIGHT_TO_LEFT_SHARE ? "rtl" : "ltr";
}
