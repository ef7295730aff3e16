import { type Chat, listedByName, type Project } from "../domain";
import { createSignal, type Signal, type WritableSignal } from "../lib";
import { type RecentChatsWatcher, type Store, watchRecentChats } from "../store";

export interface Recent {
  chats: readonly Chat[];
  /** Set while older chats are unread. */
  rest?: RecentChatsWatcher;
}

/** What the sidebar lists, kept fresh for as long as the tab lives. */
export interface Listings {
  recent: Signal<Recent | Error>;
  /** Those that are not in the trash, by name. */
  projects: Signal<Project[] | Error>;
}

/** Resolves once each list has been read, or has failed. */
export async function watchListings(store: Store): Promise<Listings> {
  const [recent, projects] = await Promise.all([
    follow<Recent>("chats", (onValue, onError) => {
      const watcher: RecentChatsWatcher = watchRecentChats(
        store,
        ({ chats, complete }) => onValue({ chats, rest: complete ? undefined : watcher }),
        onError,
      );
    }),
    follow<Project[]>("projects", (onValue, onError) =>
      store.live(async () => listedByName(await store.read.all("projects")), onValue, onError),
    ),
  ]);
  return { recent, projects };
}

function follow<T>(
  name: string,
  watch: (onValue: (value: T) => void, onError: (cause: unknown) => void) => unknown,
): Promise<Signal<T | Error>> {
  return new Promise((resolve) => {
    let signal: WritableSignal<T | Error> | undefined;
    const report = (value: T | Error): void => {
      if (signal) signal.set(value);
      else resolve((signal = createSignal(value)));
    };
    watch(report, (cause) =>
      report(new Error(`The list of ${name} could not be read.`, { cause })),
    );
  });
}
