import type { MqttClient } from "mqtt";
import { roomTopic } from "../domain";
import { newId, pause } from "../lib";
import type { LineEvents, LineState } from "./contract";
import type { Publish } from "./protocol/session";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;
const CONNECT_MS = 10_000;
/** A connection that confirms nothing for this long is dead, though the browser may not know yet. */
const CONFIRM_MS = 30_000;
/** MQTT's codes for a wrong login, and for one that may not do this. */
const REFUSALS = [4, 5];

/** Keeps an MQTT connection to the room's topic, with no retained message and no session at the broker. */
export function dial(relay: string, roomId: string, events: LineEvents, stop: AbortSignal): void {
  async function keepUp(): Promise<void> {
    let waitMs = FIRST_RETRY_MS;
    while (!stop.aborted) {
      // The network's coming or going ends both a connection and the wait for the next.
      const round = new AbortController();
      const signal = AbortSignal.any([stop, round.signal]);
      if (typeof addEventListener === "function")
        for (const type of ["online", "offline"])
          addEventListener(type, () => round.abort(), { signal });
      const onState: LineEvents["onState"] = (state, publish) => {
        if (publish) waitMs = FIRST_RETRY_MS;
        if (!stop.aborted) events.onState(state, publish);
      };
      onState(
        await converse(relay, roomTopic(roomId), { ...events, onState }, signal).catch(
          () => "offline" as const,
        ),
      );
      await pause(waitMs * (0.5 + Math.random() / 2), signal);
      waitMs = Math.min(waitMs * 2, LONGEST_RETRY_MS);
      round.abort();
    }
  }
  void keepUp();
}

/** Resolves, when the connection has ended, to why. */
async function converse(
  relay: string,
  topic: string,
  events: LineEvents,
  stop: AbortSignal,
): Promise<LineState> {
  const { default: mqtt } = await import("mqtt");
  if (stop.aborted) return "offline";
  // A worker's timer would need a script from a blob, which the page's policy forbids.
  const client = mqtt.connect(relay, {
    clientId: newId(),
    reconnectPeriod: 0,
    connectTimeout: CONNECT_MS,
    timerVariant: "native",
  });
  return new Promise((resolve) => {
    const end = (state: LineState): void => {
      client.removeAllListeners("message").end(true);
      resolve(state);
    };
    // What was published last, such as a farewell, is given time to leave.
    stop.addEventListener("abort", () => {
      client.removeAllListeners("message").end(!client.connected);
      resolve("offline");
    });
    client.on("close", () => end("offline"));
    client.on("error", (error) =>
      end("code" in error && REFUSALS.includes(Number(error.code)) ? "refused" : "offline"),
    );
    client.on("message", (_, payload) => events.onFrame(new Uint8Array(payload)));
    client.on("connect", () =>
      client.subscribe(topic, (error) => {
        if (error) end(client.connected ? "refused" : "offline");
        else
          events.onState(
            "online",
            publisher(client, topic, () => end("offline")),
          );
      }),
    );
  });
}

function publisher(client: MqttClient, topic: string, onSilence: () => void): Publish {
  return (frame) =>
    new Promise((resolve) => {
      const timer = setTimeout(onSilence, CONFIRM_MS);
      // The client takes any bytes, though its types name Node's Buffer.
      client.publish(topic, frame as never, { qos: 1 }, (error) => {
        clearTimeout(timer);
        resolve(!error);
      });
    });
}
