import type { SearchRequest } from "../../search";
import { midnight } from "../chat-list/days";

export const ROLES = { user: "You", assistant: "Model", app: "App" } as const;

export const PERIODS = {
  today: { label: "Today", days: 0 },
  week: { label: "Past 7 days", days: 7 },
  month: { label: "Past 30 days", days: 30 },
  year: { label: "Past year", days: 365 },
} as const;

export const FILTERS = ["project", "model", "role", "date", "from", "to"] as const;

/** The value of `by` that ranks the results. Any other finds the exact words. */
export const RELEVANCE = "relevance";

/** The parameters of `/s`. One that is empty, or makes no sense, filters nothing. */
export type SearchAddress = Record<"q" | "by" | (typeof FILTERS)[number], string>;

export function readAddress(search: string): SearchAddress {
  const params = new URLSearchParams(search);
  const entries = ["q", "by", ...FILTERS].map((name) => [name, params.get(name) ?? ""]);
  return Object.fromEntries(entries) as SearchAddress;
}

export function searchPath(address: Partial<SearchAddress>): string {
  const search = new URLSearchParams(Object.entries(address).filter(([, value]) => value));
  return search.size > 0 ? `/s?${search.toString()}` : "/s";
}

export function requestOf(address: SearchAddress, limit: number, nowMs: number): SearchRequest {
  const period = isKey(PERIODS, address.date) ? PERIODS[address.date] : undefined;
  return {
    query: address.q,
    limit,
    projectId: address.project || undefined,
    model: address.model || undefined,
    role: isKey(ROLES, address.role) ? address.role : undefined,
    fromMs: period ? midnight(nowMs, -period.days) : localDay(address.from, 0),
    untilMs: period ? undefined : localDay(address.to, 1),
  };
}

function isKey<T extends object>(table: T, key: string): key is keyof T & string {
  return Object.hasOwn(table, key);
}

function localDay(date: string, daysLater: number): number | undefined {
  const timeMs = Date.parse(`${date}T00:00`);
  return date && !Number.isNaN(timeMs) ? midnight(timeMs, daysLater) : undefined;
}
