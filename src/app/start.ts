import { commandOffer } from "../lib";
import { openStore } from "../store";
import { databaseVanished, guardAgainstCrashes } from "./crash-guard";
import type { ErrorLog } from "./error-log";
import { watchInstallOffer } from "./install-offer";
import { watchListings } from "./listings";
import { loadConfig } from "./load-config";
import { createServices, type Services } from "./services";

/**
 * Opens the database, and reads the configuration and what the first screen lists, so that it is
 * drawn in one go. It rejects if the database cannot be opened, and calls `onBlocked` if it has to
 * wait for another tab.
 */
export async function start(
  baseUrl: URL,
  errors: ErrorLog,
  onBlocked: () => void,
): Promise<Services> {
  const installOffer = watchInstallOffer();
  const opening = openStore({ onBlocked });
  const reading = opening.then(async (store) => {
    const listings = await watchListings(store);
    // Its write holds up every read, so it follows them, and at once: until it is done, a second
    // crash can still cost the database.
    guardAgainstCrashes(store).catch(console.error);
    return { store, listings };
  });
  const [config, { store, listings }] = await Promise.all([loadConfig(baseUrl, opening), reading]);
  if (config.local)
    commandOffer.set({ base: `${baseUrl.href}local/`, origins: config.local.forward });
  return createServices({
    baseUrl,
    config,
    store,
    listings,
    errors,
    installOffer,
    dataVanished: databaseVanished(store),
  });
}
