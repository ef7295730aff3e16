import { EXTENSION } from "../../lib";

/** What a build tells its service worker. Paths are relative to the app's folder. */
export interface Build {
  version: string;
  /** The first segments of the app's addresses, as the alternatives of a pattern. */
  routes: string;
  /** The pages and icons, whose names stay the same from build to build. */
  shell: string[];
  /** Hashed files that are cached on the first visit. */
  core: string[];
  /** Hashed files that are cached on first use. */
  engines: string[];
  /** Hashed files that run a model on this device. They are cached with the first model that needs them. */
  runtimes: string[];
}

/** What a page can ask of its service worker. */
export type Order = "take-over" | "fetch-engines" | "prune" | { keep: string[] };

/** Asks a page to show the address of a notification that was tapped. */
export interface Opening {
  open: string;
}

/** Sent back while engines are fetched. */
export type Progress = { done: number; total: number } | { error: string };

/** Holds what other apps shared until a page takes it. The service worker repeats the name. */
export const INBOX_CACHE = EXTENSION.inbox;
