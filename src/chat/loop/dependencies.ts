import type { Config } from "../../domain/site/config";
import type { Handlers } from "../../handlers/contract";
import type { Models } from "../../providers/contract";
import type { Media } from "../../providers/media/media";
import type { Store } from "../../store/store";
import type { Toolbox } from "../../tools/contract";
import type { Activity } from "./activity";
import type { Extension } from "./seams";

/** All that the turn loop touches. It is handed these, so tests can script them. */
export interface Dependencies {
  store: Store;
  config: Config;
  models: Models;
  activity: Activity;
  toolbox: () => Promise<Toolbox>;
  handlers: () => Promise<Handlers>;
  media: () => Promise<Media>;
  /** In the order in which they pass each seam. */
  extensions: readonly Extension[];
  isOnline: () => boolean;
  /** Runs `work` once no other tab holds the named lock. */
  withLock: (name: string, work: () => Promise<void>) => Promise<unknown>;
}
