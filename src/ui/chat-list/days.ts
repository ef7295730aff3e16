let days: Intl.DateTimeFormat | undefined;

/** "21 Dec 2030" in the user's own notation, or undefined for a record without a date. */
export function dayOf(timeMs: number): string | undefined {
  const date = new Date(timeMs);
  days ??= new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
  return +date > 0 ? days.format(date) : undefined;
}

/** The start of a local day, counted from the day of `timeMs`. Not every day has 24 hours. */
export function midnight(timeMs: number, daysLater = 0): number {
  const date = new Date(timeMs);
  return +new Date(date.getFullYear(), date.getMonth(), date.getDate() + daysLater);
}
