/**
 * Every address of the app, in the order in which they are tried. The router, the boot script and the
 * service worker all read this list. They are public, so one that was released stays.
 */
export const ROUTES = {
  root: "/",
  newChat: "/new",
  newChatAlias: "/c/new",
  chat: "/c/:id",
  fork: "/c/:id/fork/:messageId?",
  gistChat: "/c/:user/:id",
  tools: "/f",
  tool: "/f/:id",
  gistTool: "/f/:user/:id",
  documents: "/d",
  document: "/d/:id",
  search: "/s",
  share: "/share",
  live: "/live",
  project: "/p/:id",
  prompts: "/prompts",
  archive: "/archive",
  trash: "/trash",
  settings: "/settings/:tab?",
} as const;

export type RouteName = keyof typeof ROUTES;

/** The first segments of all routes, and of those that have more, each as the alternatives of a pattern. */
export function routeSegments(): { first: string; nested: string } {
  const routes = Object.values(ROUTES).map((path) => path.split("/").filter(Boolean));
  const firstOf = (list: string[][]): string =>
    [...new Set(list.flatMap(([first]) => first ?? []))].join("|");
  return { first: firstOf(routes), nested: firstOf(routes.filter(({ length }) => length > 1)) };
}

/** The route of a chat, or of one of its messages. An imported id can hold any character. */
export function chatPath(chatId: string, messageId?: string): string {
  const query = messageId === undefined ? "" : `?m=${encodeURIComponent(messageId)}`;
  return `/c/${encodeURIComponent(chatId)}${query}`;
}

export function projectPath(id: string): string {
  return `/p/${encodeURIComponent(id)}`;
}

export function modulePath(id: string): string {
  return `/f/${encodeURIComponent(id)}`;
}

export function documentPath(id: string): string {
  return `/d/${encodeURIComponent(id)}`;
}

export const TEMPORARY_PATH = "/new?temporary";
