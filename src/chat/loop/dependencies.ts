import type { Config } from "../../domain";
import type { Handlers } from "../../handlers";
import type { withTabLock } from "../../lib";
import type { Media, Models } from "../../providers";
import type { Store } from "../../store";
import type { Toolbox } from "../../tools";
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
  /** Stands in for `withTabLock`, where there are no tabs. */
  withLock?: typeof withTabLock<void>;
}
