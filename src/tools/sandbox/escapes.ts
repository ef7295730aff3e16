/** The ways in which JSON, program text, addresses and HTML write a character. */
const ESCAPE =
  /\\u([\da-f]{4})|\\x([\da-f]{2})|\\([\\/"'nrt])|(%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f]){1,3})|&#(x[\da-f]{1,5}|\d{1,6});|&(amp|lt|gt|quot|apos|sol|plus|equals);/gi;

const NAMED: Record<string, string> = {
  ...{ n: "\n", r: "\r", t: "\t", amp: "&", lt: "<", gt: ">" },
  ...{ quot: '"', apos: "'", sol: "/", plus: "+", equals: "=" },
};

function meaningOf(escape: string, ...groups: (string | undefined)[]): string {
  const [unit, byte, letter, percents, point, name] = groups;
  const hex = unit ?? byte;
  if (hex) return String.fromCharCode(parseInt(hex, 16));
  if (letter) return NAMED[letter] ?? letter;
  if (point) return String.fromCodePoint(Number(`0${point}`));
  if (!percents) return NAMED[name ?? ""] ?? escape;
  try {
    return decodeURIComponent(percents);
  } catch {
    return escape;
  }
}

/** The text with one layer of escapes read. */
export function unescaped(text: string): string {
  return text.replace(ESCAPE, meaningOf);
}

/** Turns places in `unescaped(text)`, asked for in ascending order, into places in `text`. */
export function placesIn(text: string): (place: number) => number {
  const escapes = text.matchAll(ESCAPE);
  let next = escapes.next().value;
  let shift = 0;
  return (place) => {
    for (; next && next.index - shift < place; next = escapes.next().value)
      shift += next[0].length - meaningOf(next[0], ...next.slice(1)).length;
    return place + shift;
  };
}
