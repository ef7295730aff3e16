/** "1 chat", "2 chats". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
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
