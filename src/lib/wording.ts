/** "1 chat", "2 chats", "3 memories". */
export function counted(count: number, noun: string): string {
  return `${count} ${count === 1 ? noun : `${noun.replace(/([^aeou])y$/, "$1ie")}s`}`;
}

export function newerFormat(what: string): string {
  return `This ${what} was made by a newer version of Whittle. Update the app, then open it again.`;
}

/** "a, b and c". */
export function listed(
  items: readonly string[],
  type: "conjunction" | "disjunction" = "conjunction",
): string {
  return new Intl.ListFormat("en-GB", { type }).format(items);
}

/** `2026-03-09`, by the user's own calendar. */
export function dateStamp(date: Date = new Date()): string {
  const pad = (value: number): string => String(value).padStart(2, "0");
  return `${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
}
