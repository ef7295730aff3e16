import * as z from "zod/mini";
import { parseJson } from "../../../lib";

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

function readPlaces(): Map<string, Place> {
  return new Map(placesSchema.safeParse(parseJson(localStorage.getItem(KEY) ?? "")).data);
}

export function placeIn(chatId: string): Place | undefined {
  return readPlaces().get(chatId);
}

/** Undefined stands for the end of the chat. */
export function rememberPlace(chatId: string, place: Place | undefined): void {
  const places = readPlaces();
  if (!places.delete(chatId) && !place) return;
  if (place) places.set(chatId, place);
  try {
    localStorage.setItem(KEY, JSON.stringify([...places].slice(-MOST_KEPT)));
  } catch {
    // With storage full, the chat opens at its end.
  }
}
