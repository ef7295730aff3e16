import * as z from "zod/mini";
import { parseJson } from "../../../lib";
import type { Store } from "../../../store";
import { webStorage } from "../../kit/web-storage";

const KEY = "whittle.places";
const MOST_KEPT = 100;

/** Where the user was reading: the message at the top edge, and how far its top was below that edge. */
export interface Place {
  id: string;
  depth: number;
  offsetPx: number;
}

const placesSchema = z.array(
  z.tuple([z.string(), z.object({ id: z.string(), depth: z.number(), offsetPx: z.number() })]),
);

function readPlaces(store: Store): Map<string, Place> {
  return new Map(
    placesSchema.safeParse(parseJson(webStorage(store, "device").getItem(KEY) ?? "")).data,
  );
}

export function placeIn(store: Store, chatId: string): Place | undefined {
  return readPlaces(store).get(chatId);
}

/** Undefined stands for the end of the chat. */
export function rememberPlace(store: Store, chatId: string, place: Place | undefined): void {
  const places = readPlaces(store);
  if (!places.delete(chatId) && !place) return;
  if (place) places.set(chatId, place);
  try {
    webStorage(store, "device").setItem(KEY, JSON.stringify([...places].slice(-MOST_KEPT)));
  } catch {
    // With storage full, the chat opens at its end.
  }
}
